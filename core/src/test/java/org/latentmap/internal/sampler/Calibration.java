package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * Simulation-based calibration (Talts et al. 2018): over data simulated from the prior, a true value's rank among the
 * posterior draws is uniform. {@link Uniformity} tests that. checks/calibrate makes a longer run.
 */
public final class Calibration {
    public static final int REPLICATES = Integer.getInteger("calibration.replicates", 100);
    public static final int RANKED_DRAWS = 49;
    public static final int THINNING = 4;

    /** For all tests of all of a path's quantities together, by Bonferroni's correction. */
    public static final double SIGNIFICANCE = 0.01;

    private static final Pattern PATHS = Pattern.compile(System.getProperty("calibration.paths", ""));

    private Calibration() {}

    /** Whether a length was asked for, in which case the slowest paths run too. */
    public static boolean isLongRun() {
        return System.getProperty("calibration.replicates") != null;
    }

    /**
     * Ranks are uniform only if the ranked draws are independent, and autocorrelation spreads them too widely. A long run
     * can see even a little of that, so a path that mixes slowly thins its draws four times as much there.
     */
    public static int thinningForSlowMixing(int usual) {
        return isLongRun() ? 4 * usual : usual;
    }

    public static SamplerSettings settings(int seed) {
        return settings(seed, THINNING);
    }

    public static SamplerSettings settings(int seed, int thinning) {
        return new SamplerSettings(
                seed, 1, 150, OptionalInt.of(RANKED_DRAWS * thinning), Double.POSITIVE_INFINITY, 1, Long.MAX_VALUE);
    }

    /** Ranks each true value among evenly spaced draws, out of so many. */
    public static Map<String, Integer> ranks(
            Map<String, Double> truth, int draws, IntFunction<Map<String, Double>> drawn) {
        Map<String, Integer> ranks = new TreeMap<>();
        for (int draw = 0; draw < RANKED_DRAWS; draw++) {
            drawn.apply(draw * (draws / RANKED_DRAWS))
                    .forEach((name, value) -> ranks.merge(name, value < truth.get(name) ? 1 : 0, Integer::sum));
        }
        return ranks;
    }

    /** Runs the replicates of one path of a sampler, prints a line of results, and fails unless the ranks are uniform. */
    public static void check(String path, IntFunction<Map<String, Integer>> ranksOfSeed) {
        assumeTrue(PATHS.matcher(path).find(), "calibration.paths leaves this path out.");
        Map<String, Uniformity> quantities = run(ranksOfSeed, REPLICATES);
        Map<String, Double> pValues = pValues(quantities);
        double limit = SIGNIFICANCE / pValues.size();
        Map.Entry<String, Double> smallest = Collections.min(pValues.entrySet(), Map.Entry.comparingByValue());
        DoubleSummaryStatistics means =
                quantities.values().stream().mapToDouble(Uniformity::meanScore).summaryStatistics();
        DoubleSummaryStatistics spreads = quantities.values().stream()
                .mapToDouble(each -> Math.sqrt(each.meanSquareScore()))
                .summaryStatistics();
        System.out.printf(
                Locale.ROOT,
                "Calibration of %s: %d replicates, %d quantities, smallest p %.2g (%s) against %.2g,"
                        + " mean scores %.2f to %.2f, spreads %.2f to %.2f%n",
                path,
                REPLICATES,
                quantities.size(),
                smallest.getValue(),
                smallest.getKey(),
                limit,
                means.getMin(),
                means.getMax(),
                spreads.getMin(),
                spreads.getMax());
        assertThat(pValues).allSatisfy((name, p) -> assertThat(p).as(name).isGreaterThan(limit));
    }

    /** By quantity and test. */
    public static Map<String, Double> pValues(IntFunction<Map<String, Integer>> ranksOfSeed, int replicates) {
        return pValues(run(ranksOfSeed, replicates));
    }

    private static Map<String, Double> pValues(Map<String, Uniformity> quantities) {
        Map<String, Double> pValues = new TreeMap<>();
        quantities.forEach((name, ranks) -> ranks.pValues().forEach((test, p) -> pValues.put(test + " of " + name, p)));
        return pValues;
    }

    private static Map<String, Uniformity> run(IntFunction<Map<String, Integer>> ranksOfSeed, int replicates) {
        List<Map<String, Integer>> ranks =
                IntStream.range(0, replicates).parallel().mapToObj(ranksOfSeed).toList();
        return ranks.get(0).keySet().stream()
                .collect(Collectors.toMap(
                        name -> name,
                        name -> new Uniformity(ranks.stream()
                                .mapToInt(replicate -> replicate.get(name))
                                .toArray())));
    }

    /** Of the summary's variables that have a true value, and of some entries of the snapshots. */
    public static Map<String, Integer> ranks(Map<String, Double> truth, Map<String, Integer> entries, Sample sample) {
        return ranks(truth, sample.kept().size(), iteration -> drawn(truth, entries, sample, iteration));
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
