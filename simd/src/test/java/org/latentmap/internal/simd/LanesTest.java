package org.latentmap.internal.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class LanesTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private static Lanes lanes() {
        assumeTrue(Lanes.FOUND.isPresent(), "This processor has no wide vectors.");
        return Lanes.FOUND.get();
    }

    private static float[] filled(double value) {
        float[] values = new float[2 * Lanes.GROUP];
        Arrays.fill(values, (float) value);
        return values;
    }

    @Test
    void probitSlopesAreTheInverseMillsRatio() {
        for (int step = -768; step <= 768; step++) {
            double at = step / 64.0;
            double exact = NORMAL.density(at) / NORMAL.cumulativeProbability(at);
            float[] signs = filled(1);
            float[] x = filled(at);
            signs[1] = -1;
            x[1] = -x[1];
            signs[2] = 0;
            double sum = lanes().probitSlopes(signs, x);
            assertThat((double) x[0]).isCloseTo(exact, within(at < -8 ? 0.05 : 1e-5));
            assertThat(x[1]).isEqualTo(-x[0]);
            assertThat(x[2]).isZero();
            assertThat(sum).isCloseTo(13.0 * x[0], within(1e-3));
        }
    }

    @Test
    void intervalSlopesAreThoseOfTheLogProbability() {
        float[] bounds = {-1000, -1.5f, -0.2f, 0, 2, 1000};
        for (int step = -320; step <= 320; step++) {
            double at = step / 64.0;
            float[] categories = filled(-1);
            float[] x = filled(at);
            for (int category = 0; category < 5; category++) {
                categories[category] = category;
            }
            double[] boundSlopes = new double[bounds.length];
            double[] expected = new double[bounds.length];
            lanes().intervalSlopes(categories, bounds, x, boundSlopes, new float[3][x.length]);
            for (int category = 0; category < 5; category++) {
                double low = bounds[category] - at;
                double high = bounds[category + 1] - at;
                double probability = NORMAL.probability(low, high);
                expected[category] -= NORMAL.density(low) / probability;
                expected[category + 1] += NORMAL.density(high) / probability;
                assertThat((double) x[category])
                        .isCloseTo((NORMAL.density(low) - NORMAL.density(high)) / probability, within(1e-3));
            }
            assertThat(x[5]).isCloseTo(0, within(0f));
            assertThat(boundSlopes).containsExactly(expected, within(1e-3));
        }
    }

    @Test
    void normalSumsAreTheDistributionAndItsDensity() {
        double[] sums = new double[2];
        for (int step = -640; step <= 640; step++) {
            double z = step / 64.0;
            lanes().normalSums((float) (3 + z / 2), filled(3), filled(2), sums);
            assertThat(sums[0] / 16).isCloseTo(NORMAL.cumulativeProbability(z), within(4e-6));
            assertThat(sums[1] / 16).isCloseTo(2 * NORMAL.density(z), within(2e-4));
        }
    }

    @Test
    void linesAndDotProducts() {
        float[] into = filled(9);
        lanes().line(1, 2, filled(3), into);
        assertThat(lanes().addAndDot(2, filled(4), into, filled(0.5))).isEqualTo(32);
        assertThat(into).containsOnly(15);
        lanes().add(-2, filled(6), into);
        assertThat(into).containsOnly(3);
        assertThat(lanes().dot(into, filled(2))).isEqualTo(96);
    }
}
