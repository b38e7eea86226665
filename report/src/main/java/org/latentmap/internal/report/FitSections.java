package org.latentmap.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;

/** The report's words and tables on the parameters, as values for the template. */
final class FitSections {
    private final SpifaFit fit;
    private final Map<String, Summary> summaries = new LinkedHashMap<>();

    FitSections(SpifaFit fit, List<Summary> summaries) {
        this.fit = fit;
        summaries.forEach(summary -> this.summaries.put(summary.variable(), summary));
    }

    List<Map<String, Object>> factors() {
        return fit.model().factors().stream()
                .map(factor -> Map.of(
                        "name", factor.name(),
                        "direction", direction(factor),
                        "geography", geography(factor),
                        "loadings", intervals("Item", factor.items(), item -> Variables.loading(item, factor.name()))))
                .toList();
    }

    Map<String, Object> easiness() {
        return intervals("Item", fit.survey().items(), Variables::easiness);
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

    List<Map<String, Object>> parameters() {
        return summaries.values().stream()
                .map(summary -> Map.<String, Object>of(
                        "variable",
                        summary.variable(),
                        "doubtful",
                        !summary.converged(),
                        "cells",
                        List.of(
                                fixed(summary.mean(), 2),
                                fixed(summary.sd(), 2),
                                fixed(summary.lower(), 2),
                                fixed(summary.upper(), 2),
                                fixed(summary.rhat(), 3),
                                fixed(summary.essBulk(), 0),
                                fixed(summary.essTail(), 0))))
                .toList();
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
                clauses.add((sign > 0 ? "more" : "less") + " likely for " + Words.some(items));
            }
        }
        return clauses.isEmpty()
                ? "No item is clearly tied to this factor, so its map says little."
                : "Where it is high, a yes (1) is " + String.join("; and ", clauses) + ".";
    }

    private String geography(FactorSpec factor) {
        if (factor.field() == null) {
            return "It has no spatial field, and so no map.";
        }
        Summary sd = summary(Variables.fieldSd(factor.name()));
        Summary range = summary(Variables.range(factor.name()));
        return ("Location accounts for %s of its variance (95%% interval %s to %s). Its range is %s (%s to %s):"
                        + " places three ranges apart are all but unrelated. The respondents average %s on it; with that as"
                        + " the threshold, the map shows where it is above the survey's own average.")
                .formatted(
                        share(sd.median()),
                        share(sd.lower()),
                        share(sd.upper()),
                        Words.distance(range.median()),
                        Words.distance(range.lower()),
                        Words.distance(range.upper()),
                        fixed(
                                Vectors.mean(fit.scores()
                                        .mean()[fit.model().factors().indexOf(factor)]),
                                2));
    }

    private String share(double fieldSd) {
        return fixed(100 * Math.pow(fieldSd / Math.hypot(fieldSd, fit.noiseSd(fieldSd)), 2), 0) + "%";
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

    private Summary summary(String variable) {
        return requireNonNull(summaries.get(variable), variable);
    }

    static String fixed(double value, int decimals) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%,." + decimals + "f", value) : "n/a";
    }
}
