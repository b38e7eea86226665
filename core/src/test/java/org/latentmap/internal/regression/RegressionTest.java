package org.latentmap.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.field.NeighbourGraph;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/** Compares the sparse solution with dense algebra on the covariance matrix of the observations. */
class RegressionTest {
    /** Three rows to a cluster and two clusters to a place. A fifth of the rows have no observation. */
    private static final class Case {
        final Design design;
        final double[] precisions;
        final double[] linear;
        final double[] at;

        Case(int count, boolean clumped, double rangeMetres, double precision) {
            SplittableRandom random = new SplittableRandom(count);
            List<Position> positions = IntStream.range(0, count)
                    .mapToObj(i -> clumped
                            ? new Position(
                                    i % 7 * 1400 + 150 * random.nextGaussian(),
                                    i % 7 % 3 * 4000 + 150 * random.nextGaussian(),
                                    0)
                            : new Position(random.nextDouble(1e4), random.nextDouble(1e4), 0))
                    .toList();
            int rows = 3 * count;
            Places places = Places.distinct(positions);
            int[] clusterOf = IntStream.range(0, rows).map(row -> row * 2 / 3).toArray();
            int[] placeOf =
                    IntStream.range(0, 2 * count).map(cluster -> cluster / 2).toArray();
            double[][] columns = new double[3][rows];
            Arrays.fill(columns[0], 1);
            Arrays.setAll(columns[1], row -> places.get(placeOf[clusterOf[row]]).x() / 3000 - 1.5);
            columns[2] = Vectors.gaussian(rows, random);
            design = new Design(
                    new NeighbourGraph(places), clusterOf, placeOf, columns, new int[] {0, 0, 1}, true, true);
            at = DoubleStream.of(0.8, rangeMetres, 0.4, 0.5, 0.3).map(Math::log).toArray();
            precisions =
                    random.doubles(rows).map(u -> u < 0.2 ? 0 : precision * u).toArray();
            double[] truth = Calibration.normal(jittered(covariance(at)), random);
            linear = IntStream.range(0, rows)
                    .mapToDouble(
                            row -> precisions[row] * truth[row] + Math.sqrt(precisions[row]) * random.nextGaussian())
                    .toArray();
        }

        private static DMatrixRMaj jittered(DMatrixRMaj matrix) {
            IntStream.range(0, matrix.numRows).forEach(i -> matrix.add(i, i, 1e-8));
            return matrix;
        }

        DMatrixRMaj covariance(double[] logs) {
            DMatrixRMaj matrix = new DMatrixRMaj(design.rows(), design.rows());
            double[][] x = design.columns();
            double[] variances =
                    Arrays.stream(logs).map(log -> Math.exp(2 * log)).toArray();
            for (int i = 0; i < design.rows(); i++) {
                for (int j = 0; j < design.rows(); j++) {
                    matrix.set(
                            i,
                            j,
                            variances[0] * Math.exp(-position(i).metresTo(position(j)) / Math.exp(logs[1]))
                                    + (design.clusterOf()[i] == design.clusterOf()[j] ? variances[2] : 0)
                                    + 9
                                    + variances[3] * x[1][i] * x[1][j]
                                    + variances[4] * x[2][i] * x[2][j]);
                }
            }
            return matrix;
        }

        private Position position(int row) {
            return design.graph().places().get(design.placeOf()[design.clusterOf()[row]]);
        }

        /** The Cholesky factor of I + W K W, where W holds the roots of the precisions. */
        DMatrixRMaj factor(DMatrixRMaj covariance) {
            DMatrixRMaj matrix = CommonOps_DDRM.identity(design.rows());
            for (int i = 0; i < design.rows(); i++) {
                for (int j = 0; j < design.rows(); j++) {
                    matrix.add(i, j, Math.sqrt(precisions[i] * precisions[j]) * covariance.get(i, j));
                }
            }
            Matrices.cholesky(matrix);
            return matrix;
        }

        double[] scaledObservations() {
            return IntStream.range(0, linear.length)
                    .mapToDouble(row -> precisions[row] == 0 ? 0 : linear[row] / Math.sqrt(precisions[row]))
                    .toArray();
        }

        double logLikelihood(double[] logs) {
            DMatrixRMaj factor = factor(covariance(logs));
            double[] white = Matrices.whitened(factor, scaledObservations());
            return -(Matrices.logDeterminant(factor) + Vectors.dot(white, white)) / 2;
        }

        /** The rows' means, and then their variances. */
        double[][] posterior() {
            DMatrixRMaj covariance = covariance(at);
            DMatrixRMaj factor = factor(covariance);
            double[] white = Matrices.whitened(factor, scaledObservations());
            double[][] moments = new double[2][design.rows()];
            for (int row = 0; row < design.rows(); row++) {
                int own = row;
                double[] cross = Matrices.whitened(
                        factor,
                        IntStream.range(0, design.rows())
                                .mapToDouble(other -> Math.sqrt(precisions[other]) * covariance.get(own, other))
                                .toArray());
                moments[0][row] = Vectors.dot(cross, white);
                moments[1][row] = covariance.get(row, row) - Vectors.dot(cross, cross);
            }
            return moments;
        }

        Regression fitted() {
            return new Regression(new Observations(design, precisions, linear), at);
        }
    }

    /** With 11 places nothing is approximate but the interpolation between ranges. */
    @ParameterizedTest
    @CsvSource({
        "11, false, 2000, 1, 0.005, 0.005",
        "200, false, 2000, 0.2, 0.03, 0.01",
        "200, false, 500, 0.2, 0.03, 0.01",
        "200, false, 10000, 20, 0.03, 0.01",
        "200, true, 2000, 1, 0.03, 0.01"
    })
    void theRowsHaveTheirExactMeansAndSds(
            int places, boolean clumped, double range, double precision, double meanError, double sdError) {
        Case data = new Case(places, clumped, range, precision);
        double[][] exact = data.posterior();
        Regression fitted = data.fitted();
        double[] means = fitted.values(fitted.mean());
        double[] variances = fitted.variances();
        double ofMeans = rootMeanSquare(means.length, row -> (means[row] - exact[0][row]) / Math.sqrt(exact[1][row]));
        double ofSds = rootMeanSquare(means.length, row -> Math.sqrt(variances[row] / exact[1][row]) - 1);
        System.out.printf(
                Locale.ROOT, "Regression at %d places: %.3f sd in the mean, %.3f in the sd%n", places, ofMeans, ofSds);
        assertThat(ofMeans).isLessThan(meanError);
        assertThat(ofSds).isLessThan(sdError);
    }

    private static double rootMeanSquare(int count, IntToDoubleFunction value) {
        return Math.sqrt(IntStream.range(0, count)
                .mapToDouble(value)
                .map(x -> x * x)
                .average()
                .orElseThrow());
    }

    @Test
    void theDrawsHaveTheRowsVariances() {
        Case data = new Case(11, false, 2000, 1);
        Regression fitted = data.fitted();
        SplittableRandom random = new SplittableRandom(1);
        double[] squares = new double[data.design.rows()];
        IntStream.range(0, 10_000)
                .forEach(draw -> Vectors.addSquares(squares, fitted.values(fitted.deviation(random))));
        double[] exact = data.posterior()[1];
        IntStream.range(0, exact.length)
                .forEach(row -> assertThat(squares[row] / 10_000 / exact[row]).isCloseTo(1, within(0.06)));
    }

    /** The error is judged by how far it would move the estimate, in standard errors. */
    @ParameterizedTest
    @CsvSource({"11, 0.05", "150, 0.3"})
    void theEvidenceHasTheExactGradient(int places, double standardErrors) {
        Case data = new Case(places, false, 2000, 1);
        Evidence evidence = Evidence.of(data.fitted());
        for (int k = 0; k < data.at.length; k++) {
            double[] up = data.at.clone();
            double[] down = data.at.clone();
            up[k] += 1e-4;
            down[k] -= 1e-4;
            double exact = (data.logLikelihood(up) - data.logLikelihood(down)) / 2e-4;
            assertThat(evidence.gradient()[k])
                    .as("hyperparameter %d", k)
                    .isCloseTo(exact, within(standardErrors * Math.sqrt(1 + evidence.information()[k][k])));
        }
    }

    /** For a quadratic log likelihood the posterior is normal, and its mode and sd have a closed form. */
    @Test
    void theSharedPriorShrinksTowardsTheCommonCentre() {
        SharedPrior prior = new SharedPrior(List.of(new LogNormalPrior(1, 1)), new double[] {0.5}, new double[1]);
        List<Evidence> both = DoubleStream.of(0.1, 0.5)
                .mapToObj(best -> new Evidence(new double[1], new double[] {4 * best}, new double[][] {{4}}))
                .toList();
        // Each estimate has the variance 1/4 + 1/4 around the centre, which so has the mean 0.24 and the variance 1/5.
        assertThat(prior.step(both).stream().mapToDouble(next -> next[0]).toArray())
                .containsExactly(new double[] {0.17, 0.37}, within(1e-12));
        assertThat(prior.posteriorSds(both, 0)[0]).isCloseTo(Math.sqrt(1 / 8.0 + 0.25 / 5), within(1e-12));
    }
}
