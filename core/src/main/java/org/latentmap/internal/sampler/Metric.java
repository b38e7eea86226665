package org.latentmap.internal.sampler;

import java.util.Arrays;
import org.latentmap.internal.numeric.RunningMoments;

/**
 * Each coordinate's scale, learnt in warm-up windows of growing length as (var(position) / var(gradient))^(1/4). For a
 * normal target that is the geometric mean of the marginal and conditional sds, and it needs far fewer draws than the
 * position's variance alone.
 */
final class Metric {
    /** Where each window ends, as a share of warm-up. After the last, only the step size is still tuned. */
    private static final double[] WINDOW_ENDS = {0.05, 0.15, 0.35, 0.75};

    private static final int SHORTEST_WINDOW = 8;

    private final double[] scale;
    private final int[] windowEnds;
    private RunningMoments positions;
    private RunningMoments gradients;
    private boolean started;

    Metric(int dimension, int warmup) {
        scale = new double[dimension];
        Arrays.fill(scale, 0.1);
        windowEnds = Arrays.stream(WINDOW_ENDS)
                .mapToInt(share -> (int) (share * warmup))
                .toArray();
        positions = new RunningMoments(dimension);
        gradients = new RunningMoments(dimension);
    }

    double[] scale() {
        return scale;
    }

    boolean learnsAfter(int iteration) {
        return iteration < windowEnds[windowEnds.length - 1];
    }

    boolean isFresh() {
        return positions.count() == 0;
    }

    /** Returns whether the scales changed. */
    boolean learn(int iteration, double[] position, double[] gradient, Target target) {
        if (!started) {
            // A steep coordinate is a narrow one, and the first gradient is all there is to go by.
            Arrays.setAll(scale, i -> Math.min(target.firstScale(i), 1 / Math.sqrt(1 + gradient[i] * gradient[i])));
            started = true;
        }
        positions.add(position);
        gradients.add(gradient);
        if (Arrays.binarySearch(windowEnds, iteration) < 0 || positions.count() < SHORTEST_WINDOW) {
            return false;
        }
        for (int i = 0; i < scale.length; i++) {
            double learnt = target.stepMultiple(i) * Math.sqrt(positions.sd(i) / gradients.sd(i));
            scale[i] = learnt > 0 && Double.isFinite(learnt) ? learnt : scale[i];
        }
        positions = new RunningMoments(scale.length);
        gradients = new RunningMoments(scale.length);
        return true;
    }

    void persist(StateCodec codec) {
        codec.doubles(scale);
        started = codec.flag(started);
        positions.persist(codec::doubles);
        gradients.persist(codec::doubles);
    }
}
