package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/**
 * How well a fit predicts each answer.
 *
 * @param fitted each category's posterior predictive probability, by answer
 * @param leftOut the same without that answer, by Pareto smoothed importance sampling
 */
public record AnswerScores(double[][] fitted, double[][] leftOut, Elpd loo, Elpd waic, Dic dic) {
    /** Draws times cells, which bounds the time. */
    private static final int VALUES = 3_000_000;

    private static final int CHUNK = 256;

    /** What follows from one category's being the answer in one cell. */
    private record Own(double[] fitted, double[] leftOut, Elpd loo, Elpd waic, double meanLog, double atMean) {}

    /** The answers may be others than those fitted, of the same persons and items. Only {@link #fitted} then means anything. */
    public static AnswerScores of(ItemsFit fit, Answers answers, int threads, Monitor monitor) {
        Tallies tallies = Tallies.of(answers);
        List<Traits> draws = draws(fit, tallies.size());
        Traits mean = Traits.blank(answers);
        List<double[]> sums = mean.rows();
        draws.stream()
                .map(Traits::rows)
                .forEach(rows -> IntStream.range(0, sums.size())
                        .forEach(row -> Vectors.addScaled(sums.get(row), 1.0 / draws.size(), rows.get(row))));
        int categories = answers.categories().size();
        Own[] own = new Own[tallies.counts().length];
        int chunks = (tallies.size() + CHUNK - 1) / CHUNK;
        IntConsumer score = chunk -> {
            for (int cell = chunk * CHUNK; cell < Math.min(tallies.size(), (chunk + 1) * CHUNK); cell++) {
                Workers.stopIfCancelled();
                double[][] byCategory = probabilities(draws, answers, tallies, cell);
                double[][] atMean = probabilities(List.of(mean), answers, tallies, cell);
                for (int c = 0; c < categories; c++) {
                    if (tallies.counts()[cell * categories + c] > 0) {
                        own[cell * categories + c] = score(byCategory, c, Math.log(atMean[c][0]));
                    }
                }
            }
        };
        try (Workers workers = new Workers(threads)) {
            workers.run(chunks, score, done -> monitor.progress("Scoring the answers", (double) done / chunks));
        }
        List<Own> rows = IntStream.range(0, answers.size())
                .mapToObj(row -> own[tallies.cellOf()[row] * categories + answers.category()[row]])
                .toList();
        double deviance = -2 * rows.stream().mapToDouble(Own::meanLog).sum();
        return new AnswerScores(
                rows.stream().map(Own::fitted).toArray(double[][]::new),
                rows.stream().map(Own::leftOut).toArray(double[][]::new),
                Elpd.joined(rows.stream().map(Own::loo).toList()),
                Elpd.joined(rows.stream().map(Own::waic).toList()),
                new Dic(
                        deviance,
                        deviance + 2 * rows.stream().mapToDouble(Own::atMean).sum()));
    }

    /** The log likelihoods behind {@link #loo}: a row for each draw, with an entry for each answer. */
    public static Stream<double[]> logLikelihoods(ItemsFit fit) {
        Answers answers = fit.layout().answers();
        Tallies tallies = Tallies.of(answers);
        return draws(fit, tallies.size()).stream()
                .map(draw -> IntStream.range(0, answers.size())
                        .mapToDouble(row -> Math.log(probabilities(
                                List.of(draw), answers, tallies, tallies.cellOf()[row])[answers.category()[row]][0]))
                        .toArray());
    }

    private static List<Traits> draws(ItemsFit fit, int cells) {
        return fit.states(Math.max(200, Math.min(1000, VALUES / cells))).stream()
                .map(ItemsLayout.State::traits)
                .toList();
    }

    /** By category, then draw. */
    private static double[][] probabilities(List<Traits> draws, Answers answers, Tallies tallies, int cell) {
        double[] design = Arrays.stream(tallies.design())
                .mapToDouble(column -> column[cell])
                .toArray();
        double[] one = new double[answers.categories().size()];
        double[][] all = new double[one.length][draws.size()];
        for (int d = 0; d < draws.size(); d++) {
            Traits draw = draws.get(d);
            draw.probabilities(
                    tallies.item()[cell],
                    draw.abilities()[tallies.person()[cell]],
                    Vectors.dot(design, draw.effects()),
                    answers.ordered(),
                    one);
            for (int c = 0; c < one.length; c++) {
                all[c][d] = one[c];
            }
        }
        return all;
    }

    private static Own score(double[][] byCategory, int answer, double atMean) {
        double[] logs = Arrays.stream(byCategory[answer]).map(Math::log).toArray();
        double[] weights = Arrays.stream(logs).map(log -> -log).toArray();
        double paretoK = Elpd.smoothed(weights);
        double[] leftOut = Arrays.stream(byCategory)
                .mapToDouble(own -> Vectors.dot(own, weights))
                .toArray();
        double[] fitted = Arrays.stream(byCategory).mapToDouble(Vectors::mean).toArray();
        double penalty = Vectors.variance(logs);
        return new Own(
                fitted,
                leftOut,
                new Elpd(
                        new double[] {Math.log(leftOut[answer])},
                        Math.log(fitted[answer] / leftOut[answer]),
                        new double[] {paretoK}),
                new Elpd(new double[] {Math.log(fitted[answer]) - penalty}, penalty, new double[0]),
                Vectors.mean(logs),
                atMean);
    }
}
