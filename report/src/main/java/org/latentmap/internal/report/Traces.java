package org.latentmap.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.run.Words;

/** Trace plots as SVG polylines: the main parameters, then those of the others that mix slowest. */
final class Traces {
    private static final int SLOWEST = 6;
    private static final int MAX_POINTS = 250;
    private static final int HEIGHT = 100;

    private static final List<String> COLOURS = Chart.COLOURS.subList(0, 4);

    private Traces() {}

    static List<Map<String, Object>> of(Draws draws, List<Summary> summaries, Predicate<Summary> always) {
        Stream<Summary> slowest = summaries.stream()
                .filter(always.negate())
                .sorted(Comparator.comparingDouble(Summary::ess))
                .limit(SLOWEST);
        return Stream.concat(summaries.stream().filter(always), slowest)
                .map(summary -> trace(summary, draws))
                .toList();
    }

    private static Map<String, Object> trace(Summary summary, Draws draws) {
        DoubleSummaryStatistics span =
                Arrays.stream(draws.pooled(summary.variable())).summaryStatistics();
        double scale = HEIGHT / Math.max(span.getMax() - span.getMin(), 1e-12);
        int points = Math.min(MAX_POINTS, draws.iterations());
        List<Map<String, String>> lines = new ArrayList<>();
        for (double[] chain : draws.of(summary.variable())) {
            String line = IntStream.range(0, points)
                    .mapToObj(i -> i + "," + Math.round((span.getMax() - chain[i * chain.length / points]) * scale))
                    .collect(Collectors.joining(" "));
            lines.add(Map.of("colour", COLOURS.get(lines.size() % COLOURS.size()), "points", line));
        }
        return Map.of(
                "variable", summary.variable(),
                "rhat", Section.fixed(summary.rhat(), 3),
                "ess", Section.fixed(summary.ess(), 0),
                "low", Words.digits(span.getMin(), 2),
                "high", Words.digits(span.getMax(), 2),
                "box", "0 0 " + (points - 1) + " " + HEIGHT,
                "lines", lines);
    }
}
