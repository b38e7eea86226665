package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;

class ModeJumpTest {
    private static final double[][] MEANS = {{-20, 0}, {25, 10}, {15, -30}};
    private static final double[] SDS = {1, 1.5, 0.8};
    private static final double[] WEIGHTS = {0.6, 0.3, 0.1};

    /** Three normals that lie far apart. The jump needs no gradient. */
    private static final class Mixture implements Target {
        @Override
        public int dimension() {
            return 2;
        }

        @Override
        public double logDensity(double[] position, double[] gradient) {
            int mode = modeOf(position);
            double z = Math.hypot(position[0] - MEANS[mode][0], position[1] - MEANS[mode][1]) / SDS[mode];
            return Math.log(WEIGHTS[mode] / (SDS[mode] * SDS[mode])) - z * z / 2;
        }

        @Override
        public boolean gradient(double[] position, double[] gradient) {
            throw new AssertionError("The jump needs no gradient.");
        }
    }

    private static int modeOf(double[] position) {
        return position[0] < 0 ? 0 : position[1] > -10 ? 1 : 2;
    }

    /** Between jumps, the position is drawn afresh within its mode. The jump's centres are a little off, as a pilot's are. */
    @Test
    void itVisitsEachModeAsOftenAsItsWeightSays() {
        ModeJump jump = new ModeJump(
                List.of(new double[] {-20.4, 0.3}, new double[] {25.5, 10}, new double[] {15, -29.7}),
                new int[][] {{0}});
        RandomGenerator random = new SplittableRandom(1);
        int iterations = 400_000;
        double[] shares = new double[3];
        int mode = 2;
        for (int i = 0; i < iterations; i++) {
            double[] position = MEANS[mode].clone();
            Vectors.addScaled(position, SDS[mode], Vectors.gaussian(2, random));
            jump.update(new Mixture(), position, random);
            mode = modeOf(position);
            shares[mode] += 1.0 / iterations;
        }
        assertThat(shares).containsExactly(WEIGHTS, within(0.015));
    }
}
