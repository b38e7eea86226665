package org.latentmap.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MedianTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 1000})
    void itIsTheMiddleOfTheSortedValuesWithOrWithoutTies(int distinct) {
        RandomGenerator random = new SplittableRandom(distinct);
        for (int size = 1; size < 200; size++) {
            double[] values = random.ints(size, 0, distinct).asDoubleStream().toArray();
            double expected = Vectors.sorted(values)[size / 2];
            assertThat(Median.select(values)).isEqualTo(expected);
        }
    }
}
