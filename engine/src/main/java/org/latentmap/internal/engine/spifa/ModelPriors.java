package org.latentmap.internal.engine.spifa;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.ScaleVariable;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemLikelihood;
import org.latentmap.internal.survey.Survey;

/** The priors of a model file. A variable's own entry refines its stem's, and that refines the default. */
final class ModelPriors {
    private static final List<String> NORMAL_STEMS = List.of("easiness", "loading", "effect");

    final Map<String, NormalPrior> normals = new HashMap<>();
    final Map<String, LogNormalPrior> scales = new HashMap<>();

    private final JsonObject json;
    private final Survey survey;
    private final List<String> stems;
    private final Set<String> unread;

    ModelPriors(JsonObject root, Survey survey) {
        this.survey = survey;
        json = root.object("priors").orElse(new JsonObject(JsonNodeFactory.instance.objectNode(), root.where()));
        Map<String, LogNormalPrior> usualScales = ModelSpec.usualScales(survey);
        stems = Lists.join(
                NORMAL_STEMS, List.copyOf(usualScales.keySet()), List.of("field_sd", "range", "correlation"));
        unread = new LinkedHashSet<>(json.keys());
        unread.removeAll(stems);
        NORMAL_STEMS.forEach(this::readNormal);
        usualScales.forEach((stem, usual) -> readScale(new ScaleVariable(stem, usual)));
    }

    /** A file that has clusters may have priors for them even if the options have switched them off. */
    void readClusters(List<FactorSpec> factors, boolean fileHasClusters) {
        Predicate<String> ofClusters = key -> Variables.stem(key).equals("cluster_sd");
        if (survey.clusters().isPresent()) {
            factors.forEach(factor -> readScale(ModelSpec.clusterSd(factor.name())));
        } else if (unread.removeIf(ofClusters) && !fileHasClusters) {
            throw json.refusal(
                    "gives cluster_sd a prior, but the model has no clusters. Add \"cluster\": true to make each"
                            + " place a cluster, or name a column there or with --cluster");
        }
    }

    void readVariables(List<FactorSpec> factors) {
        for (int index = 0; index < survey.items().size(); index++) {
            Item item = survey.items().get(index);
            ItemLikelihood likelihood = item.likelihood();
            readNormal(Variables.easiness(item.name()), likelihood.usualEasinessPrior(survey.answersTo(index)));
            likelihood.ancillaryVariable().ifPresent(this::readScale);
        }
        for (FactorSpec factor : factors) {
            factor.items().forEach(item -> readNormal(Variables.loading(item, factor.name())));
            for (Covariate covariate : survey.covariates()) {
                boolean smooth = covariate.type() == Covariate.Type.SMOOTH;
                IntStream.range(0, smooth ? 1 : covariate.centres().length)
                        .forEach(column -> readNormal(Variables.effect(covariate.columnName(column), factor.name())));
                if (smooth) {
                    readScale(new ScaleVariable(
                            Variables.smoothSd(covariate.name(), factor.name()), ModelSpec.USUAL_SMOOTH_SD));
                }
            }
        }
        if (!unread.isEmpty()) {
            throw json.refusal("names " + Words.quote(unread.iterator().next())
                    + ", which is not a variable that takes a prior in this model. Use a stem ("
                    + String.join(", ", stems) + ") or a name such as "
                    + Variables.loading(
                            factors.get(0).items().get(0), factors.get(0).name()));
        }
    }

    double lkj() {
        return json.object("correlation")
                .map(prior -> prior.allowing("lkj").number("lkj", ModelSpec.DEFAULT_LKJ))
                .orElse(ModelSpec.DEFAULT_LKJ);
    }

    private void readNormal(String variable) {
        readNormal(variable, NormalPrior.STANDARD);
    }

    /** The prior is kept under the variable's name if the file names it, or if its stem's prior would not give it. */
    private void readNormal(String variable, NormalPrior usual) {
        String stem = Variables.stem(variable);
        Optional<JsonObject> named = entry(variable);
        NormalPrior prior = refined(refined(usual, json.object(stem)), named);
        if (named.isPresent() || !prior.equals(normals.getOrDefault(stem, usual))) {
            normals.put(variable, prior);
        }
    }

    private static NormalPrior refined(NormalPrior base, Optional<JsonObject> entry) {
        return entry.map(prior -> {
                    double mean = prior.allowing("mean", "sd").number("mean", base.mean());
                    double sd = prior.number("sd", base.sd());
                    return prior.checked(() -> new NormalPrior(mean, sd));
                })
                .orElse(base);
    }

    private void readScale(ScaleVariable variable) {
        if (entry(variable.name()).isPresent()) {
            scales.put(variable.name(), logNormal(variable.name(), Optional.empty(), variable.usualPrior()));
        }
    }

    private Optional<JsonObject> entry(String variable) {
        unread.remove(variable);
        return json.object(variable);
    }

    /** A field may also state its prior itself, as {@code own}. */
    LogNormalPrior logNormal(String variable, Optional<JsonObject> own, LogNormalPrior usual) {
        Optional<JsonObject> named = entry(variable);
        if (own.isPresent() && named.isPresent()) {
            throw json.refusal("gives " + variable + " a prior that its field gives too; keep one");
        }
        LogNormalPrior result = usual;
        for (JsonObject prior : Stream.of(json.object(Variables.stem(variable)), named, own)
                .flatMap(Optional::stream)
                .toList()) {
            double median = prior.allowing("median", "logSd").number("median", result.median());
            double logSd = prior.number("logSd", result.logSd());
            result = prior.checked(() -> new LogNormalPrior(median, logSd));
        }
        return result;
    }
}
