package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class ResumableRandomTest {
    @Test
    void givesTheNumbersOfSplittableRandom() {
        assertThat(numbers(new ResumableRandom(-7))).isEqualTo(numbers(new SplittableRandom(-7)));
    }

    private static List<Number> numbers(RandomGenerator random) {
        List<Number> numbers = new ArrayList<>();
        for (int round = 1; round <= 300; round++) {
            numbers.addAll(List.of(
                    random.nextLong(),
                    random.nextInt(round),
                    random.nextDouble(-1, 2),
                    random.nextGaussian(),
                    random.nextExponential()));
            random.doubles(round % 3, 0.4, 1).forEach(numbers::add);
        }
        return numbers;
    }
}
