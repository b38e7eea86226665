package org.latentmap.internal.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.prediction.Threshold;

class NextSitesTest {
    @Test
    void goesWhereTheDoubtIsUntilThatPaysLess() {
        // Points 0 to 2 move together about the threshold, point 3 alone about it, and point 4 is far above it.
        RandomGenerator random = new SplittableRandom(1);
        double[][] draws = new double[5][20_000];
        for (int d = 0; d < draws[0].length; d++) {
            draws[0][d] = draws[1][d] = draws[2][d] = random.nextGaussian();
            draws[3][d] = random.nextGaussian();
            draws[4][d] = random.nextGaussian(8, 2);
        }
        List<NextSites.Site> sites =
                NextSites.choose(List.<double[][]>of(draws), new double[] {1}, Threshold.above(0), 3);
        assertThat(sites).extracting(NextSites.Site::point).containsExactly(0, 1, 3);
        // A visit explains half the variance, and so removes asin(1/2) / (2 pi) = 1/12 at each point, of 1 in all.
        assertThat(sites.get(0).doubtRemoved()).isCloseTo(3 / 12.0, within(0.005));
        assertThat(sites.get(2).doubtRemoved())
                .isCloseTo(3 * Math.asin(2 / 3.0) / (2 * Math.PI) + 1 / 12.0, within(0.005));
    }
}
