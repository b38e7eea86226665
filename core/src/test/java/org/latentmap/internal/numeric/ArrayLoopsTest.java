package org.latentmap.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArrayLoopsTest {
    @Test
    void theLogisticOfAnArrayIsTheExactOne() {
        double[] given = IntStream.rangeClosed(-2000, 2000)
                .mapToDouble(i -> i * Logistic.MODERATE / 2000)
                .toArray();
        double[] found = given.clone();
        Logistic.replaceModerate(found);
        for (int i = 0; i < given.length; i++) {
            assertThat(found[i] * (1 + Math.exp(-given[i]))).isCloseTo(1, within(1e-8));
        }
    }

    @Test
    void anOrderKeepsTiesAsTheyCame() {
        double[] keys = {3, Double.NaN, -1, 3, 0, -1, Double.NEGATIVE_INFINITY, 3};
        assertThat(Vectors.order(keys.length, i -> keys[i])).containsExactly(6, 2, 5, 4, 0, 3, 7, 1);
        assertThat(Vectors.order(0, i -> 0)).isEmpty();
    }

    @Test
    void aCombinationTakesAnyNumberOfRows() {
        for (int count = 0; count <= 9; count++) {
            double[] weights = IntStream.rangeClosed(1, count).asDoubleStream().toArray();
            double[][] rows = Arrays.stream(weights)
                    .mapToObj(weight -> new double[] {1, weight})
                    .toArray(double[][]::new);
            double[] expected = {1 + count * (count + 1) / 2.0, count * (count + 1) * (2 * count + 1) / 6.0};
            double[] doubles = {1, 0};
            float[] floats = {1, 0};
            Combination.add(doubles, weights, rows);
            Combination.add(
                    floats, weights, Arrays.stream(rows).map(Vectors::toFloats).toArray(float[][]::new));
            assertThat(doubles).containsExactly(expected);
            assertThat(floats).containsExactly(Vectors.toFloats(expected));
        }
    }
}
