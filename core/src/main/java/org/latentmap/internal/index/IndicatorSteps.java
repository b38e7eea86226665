package org.latentmap.internal.index;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;

/** The steps that are given the index: each indicator's regression on it, and its scale and level. */
final class IndicatorSteps {
    private static final double INTERCEPT_PRECISION = 1 / (IndexModel.INTERCEPT_SD * IndexModel.INTERCEPT_SD);
    private static final double LOADING_PRECISION = 1 / (IndexModel.LOADING_SD * IndexModel.LOADING_SD);

    private IndicatorSteps() {}

    /** Draws an indicator's intercept, loading and sd from its observed values, and then its missing ones. */
    static void regress(IndexState state, int k, double[] observed, RandomGenerator random) {
        DMatrixRMaj precision = new DMatrixRMaj(2, 2);
        double[] linear = new double[2];
        double count = 0;
        double sum = 0;
        double squares = 0;
        for (int j = 0; j < observed.length; j++) {
            if (!Double.isNaN(observed[j])) {
                double power = state.weights[k][j];
                count += power;
                sum += power * state.index[j];
                squares += power * state.index[j] * state.index[j];
                linear[0] += power * observed[j];
                linear[1] += power * observed[j] * state.index[j];
            }
        }
        double weight = Math.pow(state.residualSds[k], -2);
        if (k == 0) {
            double total = weight * count + INTERCEPT_PRECISION;
            state.intercepts[0] = random.nextGaussian(weight * (linear[0] - sum) / total, 1 / Math.sqrt(total));
        } else {
            precision.setData(new double[] {
                weight * count + INTERCEPT_PRECISION, weight * sum, weight * sum, weight * squares + LOADING_PRECISION
            });
            Vectors.scale(linear, weight);
            double[] drawn = Matrices.drawNormal(precision, linear, random);
            state.intercepts[k] = drawn[0];
            state.loadings[k] = drawn[1];
        }
        drawResidualSd(state, k, observed, count, random);
        for (int j = 0; j < observed.length; j++) {
            if (Double.isNaN(observed[j])) {
                state.values[k][j] = random.nextGaussian(
                        state.intercepts[k] + state.loadings[k] * state.index[j],
                        state.residualSds[k] / Math.sqrt(state.weights[k][j]));
            }
        }
    }

    private static void drawResidualSd(
            IndexState state, int k, double[] observed, double count, RandomGenerator random) {
        double sum = 0;
        for (int j = 0; j < observed.length; j++) {
            double error = observed[j] - state.intercepts[k] - state.loadings[k] * state.index[j];
            sum += Double.isNaN(error) ? 0 : state.weights[k][j] * error * error;
        }
        double squares = sum;
        double now = Math.log(state.residualSds[k]);
        state.residualSds[k] *= Math.exp(Slice.step(
                t -> IndexModel.SD.logDensity(now + t) - count * t - 0.5 * squares * Math.exp(-2 * (now + t)),
                2 / Math.sqrt(count + 1),
                random));
    }

    /**
     * Multiplies the index and its sds by c, and divides the free loadings by it. Only the first indicator, whose
     * loading is fixed, carries information about c; the other steps hold either the index or the loadings fixed, and
     * so hardly move it. The sign of c is drawn too, which can reverse the index.
     */
    static void rescale(IndexState state, RandomGenerator random) {
        double centre = Vectors.dot(state.weights[0], state.index) / Vectors.sum(state.weights[0]);
        double[] deviations = state.index.clone();
        Vectors.shift(deviations, -centre);
        double[] weighted = new double[deviations.length];
        Arrays.setAll(
                weighted, j -> deviations[j] * state.weights[0][j] / (state.residualSds[0] * state.residualSds[0]));
        double squares = Vectors.dot(weighted, deviations);
        double products = Vectors.dot(weighted, state.values[0]);
        double loadingSquares = LOADING_PRECISION * (Vectors.dot(state.loadings, state.loadings) - 1);
        double[] logSds = DoubleStream.concat(
                        Arrays.stream(state.cityLogSds).flatMapToDouble(Arrays::stream),
                        Arrays.stream(state.logField).limit(1))
                .toArray();
        DoubleUnaryOperator ofStretch = c -> c * products
                - 0.5
                        * (c * c * squares
                                + loadingSquares / (c * c)
                                + INTERCEPT_PRECISION * Math.pow(state.intercepts[0] - (c - 1) * centre, 2));
        double sign = random.nextDouble() * (1 + Math.exp(ofStretch.applyAsDouble(1) - ofStretch.applyAsDouble(-1))) < 1
                ? -1
                : 1;
        DoubleUnaryOperator logDensity = t -> {
            double sum = ofStretch.applyAsDouble(sign * Math.exp(t)) - (state.loadings.length - 1) * t;
            for (double logSd : logSds) {
                sum += IndexModel.SD.logDensity(logSd + t);
            }
            return sum;
        };
        double t = Slice.step(logDensity, 3 / Math.sqrt(deviations.length), random);
        double c = sign * Math.exp(t);
        state.intercepts[0] -= (c - 1) * centre;
        Vectors.scale(state.index, c);
        Vectors.scale(state.cityEffects, c);
        Vectors.scale(state.loadings, 1 / c);
        state.loadings[0] = 1;
        Arrays.stream(state.cityLogSds).forEach(own -> Vectors.shift(own, t));
        if (state.logField.length > 0) {
            state.logField[0] += t;
        }
    }

    /**
     * Shifts the index, and the intercepts against it, which leaves the likelihood as it is.
     *
     * @param terms the precision and the linear term of the shift under the index's own prior
     */
    static void shift(IndexState state, double[] terms, RandomGenerator random) {
        double precision = terms[0] + INTERCEPT_PRECISION * Vectors.dot(state.loadings, state.loadings);
        double linear = terms[1] + INTERCEPT_PRECISION * Vectors.dot(state.loadings, state.intercepts);
        double shift = random.nextGaussian(linear / precision, 1 / Math.sqrt(precision));
        Vectors.shift(state.index, shift);
        Vectors.shift(state.cityEffects, state.cityEffects.length > 1 ? shift : 0);
        Vectors.addScaled(state.intercepts, -shift, state.loadings);
    }
}
