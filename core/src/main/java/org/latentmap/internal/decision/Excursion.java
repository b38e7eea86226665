package org.latentmap.internal.decision;

import java.util.Arrays;
import java.util.function.Consumer;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Threshold;

/**
 * The joint excursion function (Bolin and Lindgren 2015, JRSS B 77:85). The points are sorted from the highest
 * exceedance probability to the lowest. Each then gets the probability that it and all points before it lie beyond the
 * threshold at once. The points whose value is p or more form the excursion set for p: with that probability, the map lies
 * beyond the threshold everywhere in it.
 */
public final class Excursion {
    private Excursion() {}

    /**
     * The function's value at each point.
     *
     * @param draws shows every draw to the visitor that it is given
     * @param exceedance each point's own probability of lying beyond the threshold
     */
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
            // The set's size is chosen with these same draws, so their plain share would be too high. A new draw is as
            // likely
            // to have any rank among them, which gives the divisor of one more.
            function[order[place]] = (float) (drawCount - failed) / (drawCount + 1);
        }
        return function;
    }
}
