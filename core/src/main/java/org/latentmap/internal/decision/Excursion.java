package org.latentmap.internal.decision;

import java.util.Arrays;
import java.util.function.Consumer;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Threshold;

/**
 * The joint excursion function (Bolin and Lindgren 2015, JRSS B 77:85). Points are added in the order of their own
 * exceedance probabilities, and each gets the probability that it and all before it lie beyond the threshold at once. Those
 * with p or more are the excursion set for p.
 */
public final class Excursion {
    private Excursion() {}

    public static float[] function(
            Consumer<JointDraws.Visitor> draws, int drawCount, float[] exceedance, Threshold threshold) {
        int[] order = Vectors.order(exceedance.length, point -> -exceedance[point]);
        int[] firstFailure = new int[drawCount];
        draws.accept((draw, values) -> {
            int held = 0;
            while (held < order.length && threshold.excess(values[order[held]]) > 0) {
                held++;
            }
            firstFailure[draw] = held;
        });
        Arrays.sort(firstFailure);
        float[] function = new float[order.length];
        int failed = 0;
        for (int place = 0; place < order.length; place++) {
            while (failed < drawCount && firstFailure[failed] <= place) {
                failed++;
            }
            // The set is chosen from these same draws, and one more in the divisor takes out that optimism.
            function[order[place]] = (float) (drawCount - failed) / (drawCount + 1);
        }
        return function;
    }
}
