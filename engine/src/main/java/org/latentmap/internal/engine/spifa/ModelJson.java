package org.latentmap.internal.engine.spifa;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.spifa.model.Constraint;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ItemFieldRule;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.spifa.model.SpatialField;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;

/** Writes models in the form that {@link ModelFile} reads. */
public final class ModelJson {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private ModelJson() {}

    /** The model with every default written out. It reads back as the same model. */
    public static ObjectNode of(ModelSpec model, Survey survey) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode factors = json.putArray("factors");
        for (FactorSpec spec : model.factors()) {
            ObjectNode factor = factor(factors, spec.name(), spec.items());
            if (spec.anchor() != null) {
                factor.put("anchor", spec.anchor());
            }
            for (String item : spec.items()) {
                Constraint constraint = model.constraints().get(Variables.loading(item, spec.name()));
                if (constraint != null) {
                    factor.withObjectProperty("loadings")
                            .set(
                                    item,
                                    constraint.fixed()
                                            ? json.numberNode(constraint.value())
                                            : json.textNode(constraint.value() > 0 ? "positive" : "negative"));
                }
            }
            if (spec.field() == null) {
                factor.putNull("field");
            } else {
                field(factor.putObject("field"), spec.field());
            }
        }
        for (SpatialField shared : model.shared()) {
            ObjectNode field = json.withArrayProperty("fields").addObject().put("name", shared.name());
            shared.factors().forEach(field.putArray("factors")::add);
            field(field, shared.spec());
        }
        columns(json, survey);
        itemFields(json, model.itemFields(), survey);
        ObjectNode priors = json.putObject("priors");
        Stream.concat(Stream.of("easiness", "loading", "effect"), model.priors().keySet().stream())
                .forEach(key -> normal(priors.putObject(key), model.prior(key)));
        for (int item = 0; item < survey.items().size(); item++) {
            NormalPrior easiness = model.easinessPrior(survey, item);
            if (!easiness.equals(model.prior("easiness"))) {
                normal(priors.putObject(Variables.easiness(survey.names().get(item))), easiness);
            }
        }
        ModelSpec.usualScales(survey).forEach((stem, usual) -> logNormal(priors.putObject(stem), usual));
        model.scalePriors().forEach((key, prior) -> logNormal(priors.putObject(key), prior));
        priors.putObject("correlation").put("lkj", model.lkj());
        return json.put("standardize", model.standardize());
    }

    /** A short model for the user to edit, in which the priors are left to their defaults. */
    public static ObjectNode of(List<List<String>> pattern, Survey survey) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode factors = json.putArray("factors");
        for (List<String> items : pattern) {
            ObjectNode factor = factor(factors, "factor" + (factors.size() + 1), items);
            factor.set(
                    "field",
                    survey.positions().isEmpty()
                            ? json.nullNode()
                            : json.objectNode().put("kernel", Kernel.EXPONENTIAL.label()));
        }
        columns(json, survey);
        itemFields(json, ItemFieldRule.AUTO, survey);
        return json;
    }

    private static void itemFields(ObjectNode json, ItemFieldRule rule, Survey survey) {
        if (rule != ItemFieldRule.NONE && !survey.positions().isEmpty()) {
            json.put("itemFields", rule.name().toLowerCase(Locale.ROOT));
        }
    }

    private static ObjectNode factor(ArrayNode factors, String name, List<String> items) {
        ObjectNode factor = factors.addObject().put("name", name);
        items.forEach(factor.putArray("items")::add);
        return factor;
    }

    private static void columns(ObjectNode json, Survey survey) {
        for (Item item : survey.items()) {
            if (!item.labels().equals(List.of("0", "1"))) {
                ObjectNode entry = json.withObjectProperty("items")
                        .putObject(item.name())
                        .put("type", item.type().label());
                new TreeMap<>(item.likelihood().settings())
                        .forEach((key, value) -> entry.set(key, MAPPER.valueToTree(value)));
            }
        }
        survey.effort().ifPresent(effort -> json.put("effort", effort.column()));
        survey.clusters()
                .ifPresent(clusters -> json.set(
                        "cluster",
                        clusters.column().<JsonNode>map(json::textNode).orElse(json.booleanNode(true))));
        survey.covariates()
                .forEach(covariate -> json.withArrayProperty("covariates")
                        .addObject()
                        .put("name", covariate.name())
                        .put("type", covariate.type().label()));
    }

    private static void field(ObjectNode json, FieldSpec field) {
        json.put("kernel", field.kernel().label());
        logNormal(json.putObject("range"), field.range());
        logNormal(json.putObject("sd"), field.sd());
    }

    private static void normal(ObjectNode json, NormalPrior prior) {
        json.put("mean", prior.mean()).put("sd", prior.sd());
    }

    private static void logNormal(ObjectNode json, LogNormalPrior prior) {
        json.put("median", prior.median()).put("logSd", prior.logSd());
    }
}
