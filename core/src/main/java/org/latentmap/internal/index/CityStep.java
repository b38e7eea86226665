package org.latentmap.internal.index;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.AdaptiveMetropolis;
import org.latentmap.internal.sampler.StateCodec;
import org.latentmap.internal.space.Position;

/**
 * The city effects and their sd and range. A constant is an eigenvector of every CAR precision, so a city's mean
 * evidence is all that bears on its effect: it is N(theta, (tau² + omega + s) / n).
 */
final class CityStep {
    private final int[][] members;
    private final boolean spatial;
    private final double[][] metres;
    /** The scale of the paper's inverse gamma prior on the range, of shape 2. */
    private final double rangeScale;

    private final AdaptiveMetropolis walk;
    private DMatrixRMaj priorFactor = new DMatrixRMaj(0, 0);

    CityStep(IndexData data, IndexModel model, IndexState state, RandomGenerator random) {
        members = data.members();
        spatial = model.hasField(data);
        List<Position> centres = data.cityCentres();
        metres = centres.stream()
                .map(own -> centres.stream().mapToDouble(own::metresTo).toArray())
                .toArray(double[][]::new);
        rangeScale = Math.max(
                        1,
                        Arrays.stream(metres)
                                .flatMapToDouble(Arrays::stream)
                                .max()
                                .orElseThrow())
                / (-2 * Math.log(0.05));
        walk = new AdaptiveMetropolis(state.logField.length);
        if (spatial) {
            state.logField[1] = Math.log(rangeScale) + random.nextDouble(-1.5, 0.5);
        }
    }

    /** Draws the sd and range with the effects integrated out, and then the effects. */
    void update(IndexState state, IndexState.Evidence evidence, boolean adapting, RandomGenerator random) {
        int count = members.length;
        double[] means = Arrays.stream(members)
                .mapToDouble(own -> Vectors.mean(Vectors.select(evidence.estimates(), own)))
                .toArray();
        double[] errors = IntStream.range(0, count)
                .mapToDouble(
                        city -> (state.tractVariance(city) + evidence.variance(members[city])) / members[city].length)
                .toArray();
        walk.move(
                state.logField, logField -> logDensity(logField, means, errors), count > 150 ? 2 : 5, adapting, random);

        // A prior draw, corrected by kriging its own simulated evidence (Matheron's rule).
        DMatrixRMaj covariance = covariance(state.logField);
        priorFactor = factor(covariance.copy(), new double[count]);
        DMatrixRMaj effects =
                CommonOps_DDRM.mult(priorFactor, DMatrixRMaj.wrap(count, 1, Vectors.gaussian(count, random)), null);
        Arrays.setAll(means, city -> means[city] - effects.get(city) - Math.sqrt(errors[city]) * random.nextGaussian());
        CommonOps_DDRM.multAdd(
                covariance,
                DMatrixRMaj.wrap(count, 1, Matrices.solved(factor(covariance.copy(), errors), means)),
                effects);
        System.arraycopy(effects.data, 0, state.cityEffects, 0, count);
    }

    /** The prior precision of a shift of all effects, and its linear term, as of the last {@link #update}. */
    double[] shiftTerms(IndexState state) {
        double[] ones = Matrices.whitened(
                priorFactor,
                DoubleStream.generate(() -> 1).limit(members.length).toArray());
        return new double[] {
            Vectors.dot(ones, ones), -Vectors.dot(ones, Matrices.whitened(priorFactor, state.cityEffects))
        };
    }

    private double logDensity(double[] logField, double[] means, double[] errors) {
        double prior = IndexModel.SD.logDensity(logField[0])
                + (spatial ? -2 * logField[1] - rangeScale * Math.exp(-logField[1]) : 0);
        if (!Double.isFinite(prior)) {
            return Double.NEGATIVE_INFINITY;
        }
        DMatrixRMaj factor = factor(covariance(logField), errors);
        double[] white = Matrices.whitened(factor, means);
        return prior - 0.5 * (Matrices.logDeterminant(factor) + Vectors.dot(white, white));
    }

    private DMatrixRMaj covariance(double[] logField) {
        double variance = Math.exp(2 * logField[0]);
        double range = spatial ? Math.exp(logField[1]) : 0;
        DMatrixRMaj matrix = new DMatrixRMaj(members.length, members.length);
        for (int i = 0; i < members.length; i++) {
            matrix.set(i, i, variance * (1 + Kernel.MATERN1.jitter()));
            for (int j = 0; spatial && j < i; j++) {
                matrix.set(i, j, variance * Kernel.MATERN1.correlation(metres[i][j], range));
                matrix.set(j, i, matrix.get(i, j));
            }
        }
        return matrix;
    }

    private static DMatrixRMaj factor(DMatrixRMaj matrix, double[] diagonal) {
        IntStream.range(0, diagonal.length).forEach(i -> matrix.add(i, i, diagonal[i]));
        Matrices.cholesky(matrix);
        return matrix;
    }

    void persist(StateCodec codec) {
        walk.persist(codec);
    }
}
