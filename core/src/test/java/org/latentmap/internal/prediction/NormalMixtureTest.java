package org.latentmap.internal.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.numeric.StandardNormal;

class NormalMixtureTest {
    @ParameterizedTest
    @ValueSource(doubles = {2, 0.3, 0.02, 0})
    void skewedMixtureMatchesDirectSums(double componentSd) {
        RandomGenerator random = new SplittableRandom(1);
        NormalMixture mixture = new NormalMixture(1000);
        Arrays.setAll(mixture.means, i -> random.nextExponential());
        Arrays.setAll(mixture.sds, i -> componentSd * Math.exp(0.5 * random.nextGaussian()));
        float[][] result = new float[Surface.COUNT][1];
        mixture.summarise(Threshold.above(0.8), result, 0);

        DoubleUnaryOperator cdf = x -> IntStream.range(0, 1000)
                .mapToDouble(i -> StandardNormal.cdf((x - mixture.means[i]) / mixture.sds[i]))
                .average()
                .orElseThrow();
        assertThat((double) result[Surface.EXCEEDANCE.index()][0]).isCloseTo(1 - cdf.applyAsDouble(0.8), within(1e-5));
        assertThat(cdf.applyAsDouble(result[Surface.LOWER.index()][0])).isCloseTo(0.025, within(0.003));
        assertThat(cdf.applyAsDouble(result[Surface.MEDIAN.index()][0])).isCloseTo(0.5, within(0.01));
        assertThat(cdf.applyAsDouble(result[Surface.UPPER.index()][0])).isCloseTo(0.975, within(0.003));
    }

    @Test
    void singleNormalGivesItsClosedForm() {
        NormalMixture mixture = new NormalMixture(1);
        mixture.means[0] = 1;
        mixture.sds[0] = 2;
        float[][] result = new float[Surface.COUNT][1];
        mixture.summarise(Threshold.above(3), result, 0);
        double[] values =
                Arrays.stream(result).mapToDouble(surface -> surface[0]).toArray();
        assertThat(values).containsExactly(new double[] {1, 1, 2, -2.91993, 4.91993, 0.158655}, within(5e-4));
    }
}
