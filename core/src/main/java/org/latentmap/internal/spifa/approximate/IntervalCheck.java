package org.latentmap.internal.spifa.approximate;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.survey.ItemAnswers;

/**
 * How often the factor model's 95% intervals hold at held-out clusters. A factor cannot be observed, so this looks at a
 * cluster's total of the factor's items, each in its own sds and signed by its loading. It ranks that total among simulated
 * ones, and breaks ties at random, so that a right model covers 95% even where a total has few possible values.
 *
 * @param checked the number of totals, one for each cluster and factor
 */
record IntervalCheck(int checked, int covered) {
    /** The observed total makes 80, of which the lowest two and the highest two are 5%. */
    private static final int REPLICATES = 79;

    private static final int TAIL = 2;

    /** More answers than this in a fold would take time and change nothing, so evenly spaced clusters stand for them. */
    private static final int MAX_ANSWERS = 30_000;

    /** Each cluster is given as its households. */
    static IntervalCheck of(Problem problem, Propagation fit, List<int[]> clusters, RandomGenerator random) {
        Totals totals = new Totals(problem, fit, random);
        double answers = clusters.stream().mapToDouble(rows -> rows.length).sum() * fit.items.size();
        int most = (int) Math.max(HoldOut.MIN_CLUSTERS, clusters.size() * Math.min(1, MAX_ANSWERS / answers));
        int checked = 0;
        int covered = 0;
        for (int cluster : Vectors.spaced(clusters.size(), most)) {
            Workers.stopIfCancelled();
            int[] rows = clusters.get(cluster);
            double[] observed = totals.observed(rows);
            List<double[]> simulated = Stream.generate(() -> totals.simulated(rows))
                    .limit(REPLICATES)
                    .toList();
            for (int factor = 0; factor < observed.length; factor++) {
                if (totals.hasAnswers(rows, factor)) {
                    int rank = rank(observed[factor], simulated, factor, random);
                    checked++;
                    covered += rank >= TAIL && rank <= REPLICATES - TAIL ? 1 : 0;
                }
            }
        }
        return new IntervalCheck(checked, covered);
    }

    private static int rank(double observed, List<double[]> simulated, int factor, RandomGenerator random) {
        int below = 0;
        int equal = 0;
        for (double[] totals : simulated) {
            below += totals[factor] < observed ? 1 : 0;
            equal += totals[factor] == observed ? 1 : 0;
        }
        return below + random.nextInt(equal + 1);
    }

    IntervalCheck plus(IntervalCheck other) {
        return new IntervalCheck(checked + other.checked, covered + other.covered);
    }

    /** A cluster's totals, by factor. */
    private static final class Totals {
        private final Propagation fit;
        private final RandomGenerator random;
        private final List<ItemAnswers> answers;
        private final double[][] noiseFactor;

        /** By item, then factor. */
        private final double[][] weights;

        Totals(Problem problem, Propagation fit, RandomGenerator random) {
            this.fit = fit;
            this.random = random;
            answers = problem.answers(household -> true);
            DMatrixRMaj factor = new DMatrixRMaj(problem.correlation);
            Matrices.cholesky(factor);
            noiseFactor = Matrices.rows(factor);
            weights = new double[answers.size()][];
            for (int item = 0; item < weights.length; item++) {
                double sd = Math.sqrt(Vectors.variance(answers.get(item).given()));
                weights[item] = Arrays.stream(fit.curves.get(item).loadings)
                        .map(loading -> Math.signum(loading) / sd)
                        .toArray();
            }
        }

        boolean hasAnswers(int[] rows, int factor) {
            return IntStream.range(0, weights.length)
                    .filter(item -> weights[item][factor] != 0)
                    .anyMatch(item -> Arrays.stream(rows)
                            .anyMatch(row -> !Float.isNaN(answers.get(item).values()[row])));
        }

        double[] observed(int[] rows) {
            double[] totals = new double[noiseFactor.length];
            for (int row : rows) {
                for (int item = 0; item < weights.length; item++) {
                    add(totals, item, answers.get(item).values()[row]);
                }
            }
            return totals;
        }

        /** The cluster's households share the error of the map and the cluster's effect. */
        double[] simulated(int[] rows) {
            double[] totals = new double[noiseFactor.length];
            double[] shared = Vectors.gaussian(totals.length, random);
            double[] factors = new double[totals.length];
            for (int row : rows) {
                double[] noise = Vectors.gaussian(totals.length, random);
                for (int k = 0; k < factors.length; k++) {
                    Component factor = fit.factors.get(k);
                    factors[k] = factor.means[row]
                            + Math.sqrt(factor.variances[row]) * shared[k]
                            + Vectors.dot(noiseFactor[k], noise);
                }
                for (int item = 0; item < weights.length; item++) {
                    if (!Float.isNaN(answers.get(item).values()[row])) {
                        ItemCurve curve = fit.curves.get(item);
                        double predictor = curve.easiness
                                + fit.items.get(item).means[row]
                                + answers.get(item).offsets()[row]
                                + Vectors.dot(curve.loadings, factors);
                        add(totals, item, curve.response().simulate(predictor, random));
                    }
                }
            }
            return totals;
        }

        private void add(double[] totals, int item, float answer) {
            for (int k = 0; k < totals.length && !Float.isNaN(answer); k++) {
                totals[k] += weights[item][k] * answer;
            }
        }
    }
}
