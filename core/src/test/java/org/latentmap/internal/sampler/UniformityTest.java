package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.numeric.Phi;

/** The level and the power of the tests, by simulation. */
class UniformityTest {
    /** About as many as a path has. */
    private static final int QUANTITIES = 15;

    /** Those of a posterior N(0, 1), where the true value is really N(bias, spread²). */
    private static Uniformity ranks(int replicates, double bias, double spread, RandomGenerator random) {
        int[] ranks = new int[replicates];
        for (int i = 0; i < replicates; i++) {
            double below = Phi.value(random.nextGaussian(bias, spread));
            for (int draw = 0; draw < Calibration.RANKED_DRAWS; draw++) {
                ranks[i] += random.nextDouble() < below ? 1 : 0;
            }
        }
        return new Uniformity(ranks);
    }

    /** The far tail is what counts. Of 50,000 runs, 50 should have p below 0.001, with an sd of 7. */
    @Test
    void uniformRanksGiveUniformPValues() {
        RandomGenerator random = new SplittableRandom(1);
        List<Map<String, Double>> runs = Stream.generate(() -> new Uniformity(
                                random.ints(100, 0, Calibration.RANKED_DRAWS + 1)
                                        .toArray())
                        .pValues())
                .limit(50_000)
                .toList();
        for (String test : runs.get(0).keySet()) {
            assertThat(runs.stream().filter(run -> run.get(test) < 0.001).count())
                    .as(test)
                    .isBetween(25L, 75L);
        }
    }

    /** The histogram alone is given the whole of the level, and each of the three tests a third. */
    @ParameterizedTest
    @CsvSource({
        "100, 0.3, 1, 0.15",
        "100, 0, 1.3, 0.3",
        "100, 0, 0.7, 0.6",
        "1000, 0.3, 1, 0.99",
        "1000, 0.15, 1, 0.7",
        "1000, 0, 1.15, 0.9"
    })
    void theThreeTestsHaveMorePowerThanTheHistogramAlone(
            int replicates, double bias, double spread, double leastPower) {
        RandomGenerator random = new SplittableRandom(2);
        List<Uniformity> runs = Stream.generate(() -> ranks(replicates, bias, spread, random))
                .limit(400_000 / replicates)
                .toList();
        double level = Calibration.SIGNIFICANCE / QUANTITIES;
        double together = share(runs, run -> Collections.min(run.pValues().values()) < level / 3);
        double alone = share(runs, run -> run.histogramP() < level);
        System.out.printf(
                "%d replicates, bias %s, spread %s: power %.3f, and of the histogram alone %.3f%n",
                replicates, bias, spread, together, alone);
        assertThat(together).isGreaterThan(leastPower).isGreaterThanOrEqualTo(alone);
    }

    private static double share(List<Uniformity> runs, Predicate<Uniformity> rejected) {
        return (double) runs.stream().filter(rejected).count() / runs.size();
    }
}
