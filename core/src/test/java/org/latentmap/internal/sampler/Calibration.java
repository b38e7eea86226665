package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * Simulation-based calibration (Talts et al. 2018): over data simulated from the prior, a true value's rank among the
 * posterior draws is uniform. Pass -Dcalibration.replicates=N for a longer run.
 */
public final class Calibration {
    public static final int REPLICATES = Integer.getInteger("calibration.replicates", 100);
    public static final int RANKED_DRAWS = 49;
    public static final int THINNING = 4;
    public static final int BINS = 10;

    /** For all of a run's quantities together. */
    public static final double SIGNIFICANCE = 0.01;

    private Calibration() {}

    public static SamplerSettings settings(int seed) {
        return settings(seed, THINNING);
    }

    public static SamplerSettings settings(int seed, int thinning) {
        return new SamplerSettings(seed, 1, 150, OptionalInt.of(RANKED_DRAWS * thinning), Double.POSITIVE_INFINITY, 1);
    }

    public static Map<String, Integer> ranks(Map<String, Double> truth, IntFunction<Map<String, Double>> drawn) {
        Map<String, Integer> ranks = new TreeMap<>();
        for (int draw = 0; draw < RANKED_DRAWS; draw++) {
            drawn.apply(draw * THINNING)
                    .forEach((name, value) -> ranks.merge(name, value < truth.get(name) ? 1 : 0, Integer::sum));
        }
        return ranks;
    }

    public static void check(String method, Map<String, Double> pValues) {
        System.out.printf(
                "%s: %d replicates, %d quantities, smallest p: %s%n",
                method, REPLICATES, pValues.size(), Collections.min(pValues.entrySet(), Map.Entry.comparingByValue()));
        assertThat(pValues)
                .allSatisfy((name, p) -> assertThat(p).as(name).isGreaterThan(SIGNIFICANCE / pValues.size()));
    }

    public static Map<String, Double> pValues(IntFunction<Map<String, Integer>> ranksOf, int replicates) {
        List<Map<String, Integer>> ranks =
                IntStream.range(0, replicates).parallel().mapToObj(ranksOf).toList();
        Map<String, Double> pValues = new TreeMap<>();
        for (String name : ranks.get(0).keySet()) {
            int[] counts = new int[BINS];
            ranks.forEach(replicate -> counts[replicate.get(name) * BINS / (RANKED_DRAWS + 1)]++);
            double expected = (double) replicates / BINS;
            double chiSquared = Arrays.stream(counts)
                    .mapToDouble(count -> Math.pow(count - expected, 2) / expected)
                    .sum();
            pValues.put(name, ChiSquaredDistribution.of(BINS - 1).survivalProbability(chiSquared));
        }
        return pValues;
    }

    /** Of the summary's variables that have a true value, and of some entries of the snapshots. */
    public static Map<String, Integer> ranks(Map<String, Double> truth, Map<String, Integer> entries, Sample sample) {
        int further = sample.kept().size() / RANKED_DRAWS;
        return ranks(truth, usual -> drawn(truth, entries, sample, usual / THINNING * further));
    }

    private static Map<String, Double> drawn(
            Map<String, Double> truth, Map<String, Integer> entries, Sample sample, int iteration) {
        return truth.keySet().stream()
                .collect(Collectors.toMap(
                        name -> name,
                        name -> entries.containsKey(name)
                                ? (double) sample.kept().get(iteration)[entries.get(name)]
                                : sample.draws().of(name)[0][iteration]));
    }

    /** Colours white noise with the Cholesky factor of a covariance. */
    public static double[] normal(DMatrixRMaj covariance, RandomGenerator random) {
        DMatrixRMaj factor = covariance.copy();
        Matrices.cholesky(factor);
        return CommonOps_DDRM.mult(
                        factor, DMatrixRMaj.wrap(factor.numRows, 1, Vectors.gaussian(factor.numRows, random)), null)
                .data;
    }

    /** The dense inverse of a I + b D - c W. */
    public static DMatrixRMaj carCovariance(Graph graph, double a, double b, double c) {
        DMatrixRMaj matrix = new DMatrixRMaj(graph.size(), graph.size());
        for (int node = 0; node < graph.size(); node++) {
            matrix.set(node, node, a + b * graph.degree(node));
            for (int link = 0; link < graph.neighbours()[node].length; link++) {
                matrix.set(node, graph.neighbours()[node][link], -c * graph.weights()[node][link]);
            }
        }
        CommonOps_DDRM.invert(matrix);
        return matrix;
    }

    public static double draw(LogNormalPrior prior, RandomGenerator random) {
        return prior.median() * Math.exp(prior.logSd() * random.nextGaussian());
    }

    /** Compares a target's gradient with central differences of its density. */
    public static void checkGradient(Target target, double[] position) {
        double[] gradient = new double[position.length];
        double[] quick = new double[position.length];
        double[] unused = new double[position.length];
        target.logDensity(position, gradient);
        target.gradient(position, quick);
        assertThat(quick).containsExactly(gradient, within(1e-9));
        for (int i = 0; i < position.length; i++) {
            double[] up = position.clone();
            double[] down = position.clone();
            up[i] += 1e-5;
            down[i] -= 1e-5;
            assertThat(gradient[i])
                    .as("coordinate %d", i)
                    .isCloseTo(
                            (target.logDensity(up, unused) - target.logDensity(down, unused)) / 2e-5,
                            within(1e-4 * (1 + Math.abs(gradient[i]))));
        }
    }
}
