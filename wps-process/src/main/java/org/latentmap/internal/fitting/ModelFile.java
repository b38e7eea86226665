package org.latentmap.internal.fitting;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.ModelSpec;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.run.Words;

/** A model in JSON, as docs/model-file.md describes it. */
public final class ModelFile {
    private record Factor(
            JsonObject json,
            String name,
            List<String> items,
            @Nullable String anchor) {}

    private final JsonObject root;
    private final JsonObject priors;
    private final List<Factor> factors = new ArrayList<>();

    /** Reads the factors; {@code columns} turns a list of names, globs and ranges into the survey's column names. */
    ModelFile(JsonObject json, UnaryOperator<List<String>> columns) {
        root = json.allowing("factors", "priors", "standardize");
        priors = root.object("priors").orElse(new JsonObject(JsonNodeFactory.instance.objectNode(), root.where()));
        for (JsonNode node : root.list("factors")) {
            JsonObject factor = new JsonObject(node, root.where() + ": factor " + (factors.size() + 1))
                    .allowing("name", "items", "field", "anchor");
            String name = factor.text("name").orElseThrow(() -> factor.refusal("needs a \"name\""));
            List<String> listed =
                    factor.list("items").stream().map(JsonNode::asText).toList();
            List<String> items = factor.checked(() -> columns.apply(listed));
            String anchor = factor.text("anchor")
                    .map(item -> factor.checked(() -> String.join(",", columns.apply(List.of(item)))))
                    .orElse(null);
            factors.add(new Factor(factor, name, items, anchor));
        }
        if (factors.isEmpty()) {
            throw root.refusal("has no factors; list at least one");
        }
    }

    Set<String> items() {
        return factors.stream().flatMap(factor -> factor.items().stream()).collect(Collectors.toSet());
    }

    boolean isSpatial() {
        return factors.stream().anyMatch(factor -> !factor.json().isNull("field"));
    }

    /** The model, in which what the file does not say of a field comes from {@code usualField}. */
    ModelSpec toSpec(Supplier<FieldSpec> usualField) {
        Set<String> unread = new LinkedHashSet<>(priors.keys());
        unread.removeAll(Set.of("easiness", "loading", "range", "field_sd", "correlation"));
        List<FactorSpec> specs = new ArrayList<>();
        Map<String, NormalPrior> normals = new HashMap<>();
        Stream.of("easiness", "loading").forEach(stem -> readNormal(stem, normals, unread));
        for (Factor factor : factors) {
            FieldSpec field = factor.json().isNull("field") ? null : field(factor, usualField.get(), unread);
            specs.add(root.checked(() -> new FactorSpec(factor.name(), factor.items(), field, factor.anchor())));
            for (String item : factor.items()) {
                readNormal(Variables.easiness(item), normals, unread);
                readNormal(Variables.loading(item, factor.name()), normals, unread);
            }
        }
        if (!unread.isEmpty()) {
            throw priors.refusal("names " + Words.quote(unread.iterator().next()) + ", which is not a variable that"
                    + " takes a prior in this model. Use a stem (easiness, loading, field_sd, range, correlation) or a"
                    + " name such as "
                    + Variables.loading(
                            factors.get(0).items().get(0), factors.get(0).name()));
        }
        double lkj = priors.object("correlation")
                .map(prior -> prior.allowing("lkj").number("lkj", ModelSpec.DEFAULT_LKJ))
                .orElse(ModelSpec.DEFAULT_LKJ);
        boolean standardize = root.flag("standardize", true);
        return root.checked(() -> new ModelSpec(specs, normals, lkj, standardize));
    }

    private void readNormal(String variable, Map<String, NormalPrior> normals, Set<String> unread) {
        NormalPrior base = normals.getOrDefault(Variables.stem(variable), NormalPrior.STANDARD);
        prior(variable, unread).ifPresent(json -> {
            double mean = json.allowing("mean", "sd").number("mean", base.mean());
            double sd = json.number("sd", base.sd());
            normals.put(variable, json.checked(() -> new NormalPrior(mean, sd)));
        });
    }

    private Optional<JsonObject> prior(String variable, Set<String> unread) {
        unread.remove(variable);
        return priors.object(variable);
    }

    private FieldSpec field(Factor factor, FieldSpec usual, Set<String> unread) {
        Optional<JsonObject> own = factor.json().object("field").map(json -> json.allowing("kernel", "range", "sd"));
        Kernel kernel = own.flatMap(json -> json.text("kernel").map(label -> kernel(json, label)))
                .orElse(usual.kernel());
        return new FieldSpec(
                kernel,
                logNormal(
                        Variables.range(factor.name()),
                        own.flatMap(json -> json.object("range")),
                        usual.range(),
                        unread),
                logNormal(
                        Variables.fieldSd(factor.name()), own.flatMap(json -> json.object("sd")), usual.sd(), unread));
    }

    private static Kernel kernel(JsonObject field, String label) {
        List<Kernel> kernels = List.of(Kernel.values());
        return kernels.stream()
                .filter(kernel -> kernel.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> field.refusal("has the unknown kernel " + Words.quote(label) + ". Choose from "
                        + Words.some(kernels.stream().map(Kernel::label).toList())));
    }

    /** The more specific entry refines the more general. */
    private LogNormalPrior logNormal(
            String variable, Optional<JsonObject> own, LogNormalPrior usual, Set<String> unread) {
        Optional<JsonObject> named = prior(variable, unread);
        if (own.isPresent() && named.isPresent()) {
            throw root.refusal("gives " + variable + " a prior twice, in its factor's field and in priors; keep one");
        }
        LogNormalPrior result = usual;
        for (JsonObject json : Stream.of(priors.object(Variables.stem(variable)), named, own)
                .flatMap(Optional::stream)
                .toList()) {
            double median = json.allowing("median", "logSd").number("median", result.median());
            double logSd = json.number("logSd", result.logSd());
            result = json.checked(() -> new LogNormalPrior(median, logSd));
        }
        return result;
    }

    /** The model with every default written out. It reads back as the same model. */
    public static ObjectNode toJson(ModelSpec model) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode factors = json.putArray("factors");
        for (FactorSpec spec : model.factors()) {
            ObjectNode factor = factors.addObject().put("name", spec.name());
            spec.items().forEach(factor.putArray("items")::add);
            if (spec.anchor() != null) {
                factor.put("anchor", spec.anchor());
            }
            FieldSpec field = spec.field();
            if (field == null) {
                factor.putNull("field");
            } else {
                ObjectNode own =
                        factor.putObject("field").put("kernel", field.kernel().label());
                own.putObject("range")
                        .put("median", field.range().median())
                        .put("logSd", field.range().logSd());
                own.putObject("sd")
                        .put("median", field.sd().median())
                        .put("logSd", field.sd().logSd());
            }
        }
        ObjectNode priors = json.putObject("priors");
        Stream.concat(Stream.of("easiness", "loading"), model.priors().keySet().stream())
                .forEach(key -> priors.putObject(key)
                        .put("mean", model.prior(key).mean())
                        .put("sd", model.prior(key).sd()));
        priors.putObject("correlation").put("lkj", model.lkj());
        return json.put("standardize", model.standardize());
    }
}
