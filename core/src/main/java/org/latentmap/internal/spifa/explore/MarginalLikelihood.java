package org.latentmap.internal.spifa.explore;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.survey.LatentResponses;

/**
 * A survey's log likelihood under so many uncorrelated factors, which are integrated out. {@link ExpectationPropagation}
 * does that quickly at any parameters, and {@link #refinedAt} more exactly near given ones. A position holds each item's
 * coordinates in turn, as {@link ItemParameters} has them. One thread at a time may call it.
 */
final class MarginalLikelihood {
    /** A pattern is sampled if expectation propagation's own correction to its log likelihood is larger than this. */
    private static final double MAX_CORRECTION = 0.002;

    /** Patterns in one task. */
    private static final int CHUNK = 50;

    private final List<LatentResponses> responses;
    private final int factors;
    private final List<AnswerPattern> patterns;
    private final Workers workers;

    // By pattern.
    private final ExpectationPropagation.Sites[] sites;
    private final Map<Integer, ImportanceSample> samples = new ConcurrentHashMap<>();

    MarginalLikelihood(List<LatentResponses> responses, int factors, Workers workers) {
        this(responses, factors, AnswerPattern.of(responses), workers);
    }

    private MarginalLikelihood(
            List<LatentResponses> responses, int factors, List<AnswerPattern> patterns, Workers workers) {
        this.responses = responses;
        this.factors = factors;
        this.patterns = patterns;
        this.workers = workers;
        sites = new ExpectationPropagation.Sites[patterns.size()];
        forgetSites();
    }

    private void forgetSites() {
        Arrays.setAll(sites, pattern -> ExpectationPropagation.Sites.flat(responses.size()));
    }

    /**
     * The same likelihood, with an {@link ImportanceSample} for each pattern that is hard at these coordinates. A pattern's
     * error counts once for each of its households, so it gets so many points for each.
     */
    MarginalLikelihood refinedAt(double[][] coordinates, int pointsPerHousehold) {
        MarginalLikelihood refined = new MarginalLikelihood(responses, factors, patterns, workers);
        forEachPattern(parameters(coordinates), (index, integral) -> {
            AnswerPattern pattern = patterns.get(index);
            integral.fit(pattern, refined.sites[index]);
            if (Math.abs(integral.correction()) > MAX_CORRECTION) {
                int points = pointsPerHousehold * pattern.households().size();
                RandomGenerator random =
                        new SplittableRandom((long) pointsPerHousehold * patterns.size() + index).split();
                refined.samples.put(
                        index, new ImportanceSample(pattern, integral.mean(), integral.covariance(), points, random));
            }
        });
        return refined;
    }

    static double[] position(double[][] coordinates) {
        return Arrays.stream(coordinates).flatMapToDouble(Arrays::stream).toArray();
    }

    /** The inverse of {@link #position}: by item. */
    double[][] coordinates(double[] position) {
        double[][] coordinates = new double[responses.size()][];
        for (int j = 0, from = 0; j < coordinates.length; j++) {
            int length = ItemParameters.coordinateCount(responses.get(j), factors);
            coordinates[j] = Arrays.copyOfRange(position, from, from + length);
            from += length;
        }
        return coordinates;
    }

    ItemParameters[] parameters(double[][] coordinates) {
        return IntStream.range(0, coordinates.length)
                .mapToObj(j -> ItemParameters.at(responses.get(j), factors, coordinates[j]))
                .toArray(ItemParameters[]::new);
    }

    /**
     * Overwrites the gradient, and returns the log likelihood plus the loadings' log prior. It leaves out the
     * {@link ExpectationPropagation#correction}, which has no gradient.
     */
    double penalised(double[] position, double[] gradient) {
        double[][] coordinates = coordinates(position);
        ItemParameters[] items = parameters(coordinates);
        ItemParameters[] slopes = ItemParameters.blanks(items);
        double sum = sumOverHouseholds(items, ExpectationPropagation::logLikelihood, slopes);
        for (int j = 0, from = 0; j < items.length; j++) {
            sum += items[j].logPrior();
            items[j].addPriorSlopes(slopes[j]);
            System.arraycopy(items[j].pullBack(slopes[j], coordinates[j]), 0, gradient, from, coordinates[j].length);
            from += coordinates[j].length;
        }
        if (!Double.isFinite(sum + Vectors.sum(gradient))) {
            // A wild step of the optimiser must not spoil the start of the next.
            forgetSites();
            return Double.NEGATIVE_INFINITY;
        }
        return sum;
    }

    /** With the correction, and without the prior. */
    double logLikelihood(double[][] coordinates) {
        ItemParameters[] items = parameters(coordinates);
        return sumOverHouseholds(
                items, integral -> integral.logLikelihood() + integral.correction(), ItemParameters.blanks(items));
    }

    double logPrior(double[][] coordinates) {
        return Arrays.stream(parameters(coordinates))
                .mapToDouble(ItemParameters::logPrior)
                .sum();
    }

    /** The factors' posterior means, by factor and then household. */
    double[][] scores(double[][] coordinates) {
        double[][] scores = new double[responses.get(0).answers().values().length][];
        forEachPattern(parameters(coordinates), (index, integral) -> {
            integral.fit(patterns.get(index), sites[index]);
            patterns.get(index).households().forEach(household -> scores[household] = integral.mean());
        });
        return Matrices.transposed(scores);
    }

    /** Adds the gradient to the slopes. The chunks are added in a fixed order, so the threads do not change the result. */
    private double sumOverHouseholds(
            ItemParameters[] items, ToDoubleFunction<ExpectationPropagation> value, ItemParameters[] slopes) {
        double[] terms = new double[patterns.size()];
        ItemParameters[][] parts = new ItemParameters[chunks()][];
        Arrays.setAll(parts, chunk -> ItemParameters.blanks(items));
        forEachPattern(items, (index, integral) -> {
            int count = patterns.get(index).households().size();
            ImportanceSample sample = samples.get(index);
            if (sample != null) {
                terms[index] = count * sample.logLikelihood(items, count, parts[index / CHUNK]);
            } else {
                integral.fit(patterns.get(index), sites[index]);
                integral.addSlopes(count, parts[index / CHUNK]);
                terms[index] = count * value.applyAsDouble(integral);
            }
        });
        for (ItemParameters[] part : parts) {
            IntStream.range(0, items.length).forEach(j -> slopes[j].add(part[j]));
        }
        return Vectors.sum(terms);
    }

    private int chunks() {
        return (patterns.size() + CHUNK - 1) / CHUNK;
    }

    /** A chunk's patterns come in order, on one thread and with one integrator. */
    private void forEachPattern(ItemParameters[] items, BiConsumer<Integer, ExpectationPropagation> action) {
        workers.run(
                chunks(),
                chunk -> {
                    ExpectationPropagation integral = new ExpectationPropagation(items);
                    IntStream.range(chunk * CHUNK, Math.min(patterns.size(), (chunk + 1) * CHUNK))
                            .forEach(index -> action.accept(index, integral));
                },
                done -> {});
    }
}
