package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.diagnostics.Convergence;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.numeric.Vectors;

@Tag("long")
class AdaptiveMetropolisTest {
    /** Normal modes of sd 1 at (0, 0) and of sd 0.3 at (4, 4), which has three tenths of the mass. */
    private static double logDensity(double[] at) {
        double near = at[0] * at[0] + at[1] * at[1];
        double far = Math.pow(at[0] - 4, 2) + Math.pow(at[1] - 4, 2);
        return Math.log(0.7 * Math.exp(-near / 2) + 0.3 / 0.09 * Math.exp(-far / 0.18));
    }

    @Test
    void itCrossesBetweenModesAndWeighsThemRightly() {
        RandomGenerator random = new SplittableRandom(1);
        AdaptiveMetropolis walk = AdaptiveMetropolis.withIndependenceSteps(2);
        double[] position = {0, 0};
        for (int i = 0; i < 300; i++) {
            walk.move(position, AdaptiveMetropolisTest::logDensity, 12, true, random);
        }
        double[] firsts = new double[100_000];
        for (int i = 0; i < firsts.length; i++) {
            walk.move(position, AdaptiveMetropolisTest::logDensity, 12, false, random);
            firsts[i] = position[0];
        }
        double ess = Convergence.of(new double[][] {firsts}).essBulk();
        double variance = 0.7 + 0.3 * (0.09 + 16) - 1.2 * 1.2;
        assertThat(ess).isGreaterThan(Verdict.ESS_LIMIT);
        assertThat(Vectors.mean(firsts)).isCloseTo(1.2, within(4 * Math.sqrt(variance / ess)));
        assertThat(Vectors.variance(firsts)).isCloseTo(variance, within(0.05 * variance));
    }
}
