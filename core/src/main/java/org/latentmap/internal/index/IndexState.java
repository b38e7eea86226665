package org.latentmap.internal.index;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/** The unknowns of one chain, apart from the CAR effects, which are drawn afresh whenever they are needed. */
final class IndexState {
    final double[] intercepts;
    final double[] loadings;
    final double[] residualSds;
    /** The indicators, with the missing ones filled in. */
    final double[][] values;

    /** As {@link IndexData#weights}, but by indicator and then tract. */
    final double[][] weights;

    final double[] index;
    final double[] cityEffects;
    /** By city: the log sd of the noise, then of the CAR effect, as far as the model has them. */
    final double[][] cityLogSds;
    /** The log sd of the city effects, then their log range, as far as the model has them. */
    final double[] logField;

    IndexState(IndexData data, IndexModel model, RandomGenerator random) {
        int count = data.indicators().size();
        values = Arrays.stream(data.values())
                .map(own -> Arrays.stream(own)
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray())
                .toArray(double[][]::new);
        weights = Arrays.stream(data.weights())
                .map(byCity -> Vectors.select(byCity, data.cityOf()))
                .toArray(double[][]::new);
        intercepts = new double[count];
        // The sign of each loading starts as that of its indicator's covariance with the first.
        loadings = IntStream.range(0, count)
                .mapToDouble(
                        k -> k == 0 ? 1 : Math.signum(Vectors.dot(values[0], values[k])) * random.nextDouble(0.3, 1.5))
                .toArray();
        residualSds = random.doubles(count, 0.4, 1).toArray();
        index = new double[data.tracts()];
        cityEffects = new double[data.cities().size()];
        cityLogSds = new double[cityEffects.length][];
        Arrays.setAll(
                cityLogSds,
                city -> random.doubles(model.aggregates() ? 0 : model.hasCar() ? 2 : 1, -1.5, 0)
                        .toArray());
        logField = random.doubles(model.hasField(data) ? 2 : cityEffects.length > 1 ? 1 : 0, -1.5, 0)
                .toArray();
    }

    /** The variance of a tract's index about its city's effect, leaving the CAR's smoothing aside. */
    double tractVariance(int city) {
        return Arrays.stream(cityLogSds[city]).map(log -> Math.exp(2 * log)).sum();
    }

    /** What the indicators say of each tract's index: an estimate and its precision, which is the same within a city. */
    record Evidence(double[] estimates, double[] precisions) {
        double variance(int[] members) {
            return 1 / precisions[members[0]];
        }
    }

    Evidence evidence() {
        double[] sums = new double[index.length];
        double[] precisions = new double[index.length];
        for (int k = 0; k < loadings.length; k++) {
            double weight = loadings[k] / (residualSds[k] * residualSds[k]);
            for (int j = 0; j < sums.length; j++) {
                sums[j] += weight * weights[k][j] * (values[k][j] - intercepts[k]);
            }
            Vectors.addScaled(precisions, weight * loadings[k], weights[k]);
        }
        Arrays.setAll(sums, j -> sums[j] / precisions[j]);
        return new Evidence(sums, precisions);
    }

    void persist(StateCodec codec) {
        codec.rows(intercepts, loadings, residualSds, index, cityEffects, logField);
        codec.rows(values);
        codec.rows(cityLogSds);
    }
}
