package org.latentmap.internal.engine.spifa;

import static java.util.Objects.requireNonNull;
import static org.latentmap.internal.report.Section.fixed;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaFit.VariancePart;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemWording;

/** The report's words and tables on the parameters, as values for the template. */
final class FitSections {
    private final SpifaFit fit;
    private final Map<String, Summary> summaries = new LinkedHashMap<>();

    /** Stand-ins for the loadings that are fixed, and so have no summary. */
    private final Map<String, Summary> pinned = new HashMap<>();

    FitSections(SpifaFit fit, List<Summary> summaries) {
        this.fit = fit;
        summaries.forEach(summary -> this.summaries.put(summary.variable(), summary));
        double[][] loadings = fit.meanParameters().loadings();
        for (FactorSpec factor : fit.model().factors()) {
            for (String item : factor.items()) {
                double value = loadings[fit.survey().names().indexOf(item)][
                        fit.model().factors().indexOf(factor)];
                String name = Variables.loading(item, factor.name());
                pinned.put(name, new Summary(name, value, 0, value, value, value, Double.NaN, Double.NaN, Double.NaN));
            }
        }
    }

    List<Map<String, Object>> factors() {
        return fit.model().factors().stream()
                .map(factor -> Map.of(
                        "name", factor.name(),
                        "direction", direction(factor),
                        "geography", geography(factor) + clusters(factor),
                        "loadings", intervals("Item", factor.items(), item -> Variables.loading(item, factor.name()))))
                .toList();
    }

    /** The tables of the parameters that the items' types put forward, such as the easiness of binary items. */
    List<Map<String, Object>> itemTables() {
        Map<String, Map<String, ItemWording.TableRow>> rowsByTitle = new LinkedHashMap<>();
        for (Item item : fit.survey().items()) {
            item.likelihood()
                    .wording()
                    .table()
                    .ifPresent(row -> rowsByTitle
                            .computeIfAbsent(row.title(), title -> new LinkedHashMap<>())
                            .put(item.name(), row));
        }
        return rowsByTitle.values().stream().map(this::itemTable).toList();
    }

    private Map<String, Object> itemTable(Map<String, ItemWording.TableRow> rowsByItem) {
        Map<String, Object> table = new HashMap<>(intervals(
                "Item",
                List.copyOf(rowsByItem.keySet()),
                item -> requireNonNull(rowsByItem.get(item)).variable()));
        ItemWording.TableRow first = rowsByItem.values().iterator().next();
        table.put("title", first.title());
        table.put("explanation", first.explanation());
        return table;
    }

    Map<String, Object> correlations() {
        Map<String, String> pairs = new LinkedHashMap<>();
        List<FactorSpec> factors = fit.model().factors();
        for (int k = 0; k < factors.size(); k++) {
            String first = factors.get(k).name();
            factors.subList(k + 1, factors.size())
                    .forEach(other ->
                            pairs.put(first + " and " + other.name(), Variables.correlation(first, other.name())));
        }
        return intervals("Factors", List.copyOf(pairs.keySet()), pair -> requireNonNull(pairs.get(pair)));
    }

    /** What a high value means, from the items whose intervals exclude zero. */
    private String direction(FactorSpec factor) {
        List<String> clauses = new ArrayList<>();
        for (int sign : new int[] {1, -1}) {
            Function<String, Summary> loading = item -> summary(Variables.loading(item, factor.name()));
            List<String> items = factor.items().stream()
                    .filter(item -> sign * loading.apply(item).lower() > 0
                            && sign * loading.apply(item).upper() > 0)
                    .sorted(Comparator.comparingDouble(
                            item -> -sign * loading.apply(item).median()))
                    .toList();
            if (!items.isEmpty()) {
                clauses.add((sign > 0 ? "more" : "less") + " often yes or high for " + Words.some(items));
            }
        }
        return clauses.isEmpty()
                ? "No item is clearly tied to this factor, so its map says little."
                : "Where it is high, answers are " + String.join("; and ", clauses) + ".";
    }

    private String geography(FactorSpec factor) {
        if (!fit.model().spatialFactors().contains(factor)) {
            return "It has no spatial field, and so no map.";
        }
        int k = fit.model().factors().indexOf(factor);
        DoubleFunction<String> share = shareQuantiles(k, VariancePart.FIELDS);
        String ranges = fit.model().fields().stream()
                .filter(field -> field.factors().contains(factor.name()))
                .map(field -> {
                    Summary range = summary(Variables.range(field.name()));
                    return "%s is %s (%s to %s)."
                            .formatted(
                                    field.name().equals(factor.name())
                                            ? "Its range"
                                            : "The range of the shared field " + field.name(),
                                    Words.distance(range.median()),
                                    Words.distance(range.lower()),
                                    Words.distance(range.upper()));
                })
                .collect(Collectors.joining(" "));
        return ("Location accounts for %s of its variance (95%% interval %s to %s). %s Places three ranges apart are all but"
                        + " unrelated. The respondents average %s on it.")
                .formatted(
                        share.apply(0.5),
                        share.apply(0.025),
                        share.apply(0.975),
                        ranges,
                        fixed(Vectors.mean(fit.scores().mean()[k]), 2));
    }

    /** The rest of the factor's variance, in a model with cluster effects. */
    private String clusters(FactorSpec factor) {
        if (fit.clusterEffects().isEmpty()) {
            return "";
        }
        int k = fit.model().factors().indexOf(factor);
        Function<VariancePart, String> share = part -> {
            DoubleFunction<String> quantile = shareQuantiles(k, part);
            return "%s (%s to %s)".formatted(quantile.apply(0.5), quantile.apply(0.025), quantile.apply(0.975));
        };
        return " What is particular to a cluster accounts for %s of its variance, %sand what is particular to a household for %s."
                        .formatted(
                                share.apply(VariancePart.CLUSTERS),
                                fit.survey().covariates().isEmpty()
                                        ? ""
                                        : "the covariates for " + share.apply(VariancePart.COVARIATES) + ", ",
                                share.apply(VariancePart.HOUSEHOLDS))
                + (fit.model().spatialFactors().contains(factor)
                        ? " The scores include the clusters' own effects, and the map of the local level leaves them out."
                        : "");
    }

    private DoubleFunction<String> shareQuantiles(int factor, VariancePart part) {
        double[] shares = Vectors.sorted(fit.varianceShares(factor, part));
        return probability -> fixed(100 * Vectors.quantile(shares, probability), 0) + "%";
    }

    /** A table whose rows carry a dot and a bar, placed in percent of an axis that includes zero. */
    private Map<String, Object> intervals(String heading, List<String> labels, UnaryOperator<String> variableOf) {
        List<Summary> shown = labels.stream().map(variableOf).map(this::summary).toList();
        double low =
                Math.min(0, shown.stream().mapToDouble(Summary::lower).min().orElse(0));
        double high =
                Math.max(1e-9, shown.stream().mapToDouble(Summary::upper).max().orElse(0));
        DoubleFunction<String> percent = value -> fixed(3 + 94 * (value - low) / (high - low), 1) + "%";
        List<Map<String, String>> rows = new ArrayList<>();
        for (int i = 0; i < labels.size(); i++) {
            Summary summary = shown.get(i);
            rows.add(Map.of(
                    "label", labels.get(i),
                    "median", fixed(summary.median(), 2),
                    "interval", fixed(summary.lower(), 2) + " to " + fixed(summary.upper(), 2),
                    "from", percent.apply(summary.lower()),
                    "at", percent.apply(summary.median()),
                    "to", percent.apply(summary.upper())));
        }
        return Map.of("heading", heading, "zero", percent.apply(0), "rows", rows);
    }

    Summary summary(String variable) {
        return requireNonNull(summaries.getOrDefault(variable, pinned.get(variable)), variable);
    }
}
