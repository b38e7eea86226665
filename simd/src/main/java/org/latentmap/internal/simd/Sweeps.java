package org.latentmap.internal.simd;

import static org.latentmap.internal.simd.VectorLanes.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;

/**
 * The forward and backward passes of a {@link Sweep} at one place. The loops over neighbours are unrolled by five. Where
 * a row of weights is shorter than a vector, a load runs on into the next row, and the extra lanes are multiplied by zero.
 */
final class Sweeps {
    private static final int LANES = Lanes.GROUP;
    private static final VectorShuffle<Float> OTHER_NODE = VectorShuffle.fromValues(FLOATS, 1, 0, 3, 2, 5, 4, 7, 6);

    /** Keeps an unused lane's sd from being zero. */
    private static final float TINY = 1e-20f;

    private Sweeps() {}

    static void forward(Sweep sweep, int place) {
        float[] weights = sweep.weights;
        float[] values = sweep.values;
        int[] neighbours = sweep.neighbours;
        int width = sweep.width;
        int start = place * (sweep.neighbourCount + 1);
        int end = start + sweep.neighbourCount;
        FloatVector means = FloatVector.zero(FLOATS);
        int j = start;
        do {
            means = means.add(FloatVector.fromArray(FLOATS, weights, (j + 0) * width)
                    .mul(FloatVector.fromArray(FLOATS, values, neighbours[j + 0] * LANES))
                    .add(FloatVector.fromArray(FLOATS, weights, (j + 1) * width)
                            .mul(FloatVector.fromArray(FLOATS, values, neighbours[j + 1] * LANES)))
                    .add(FloatVector.fromArray(FLOATS, weights, (j + 2) * width)
                            .mul(FloatVector.fromArray(FLOATS, values, neighbours[j + 2] * LANES))
                            .add(FloatVector.fromArray(FLOATS, weights, (j + 3) * width)
                                    .mul(FloatVector.fromArray(FLOATS, values, neighbours[j + 3] * LANES))))
                    .add(FloatVector.fromArray(FLOATS, weights, (j + 4) * width)
                            .mul(FloatVector.fromArray(FLOATS, values, neighbours[j + 4] * LANES))));
            j += 5;
        } while (j != end);
        FloatVector shares = FloatVector.fromArray(FLOATS, sweep.shares, 0);
        FloatVector sds = FloatVector.fromArray(FLOATS, weights, end * width);
        FloatVector mean = means.mul(shares);
        mean = mean.add(mean.rearrange(OTHER_NODE));
        FloatVector sd = sds.mul(shares);
        sd = sd.add(sd.rearrange(OTHER_NODE)).add(TINY);
        FloatVector own = FloatVector.fromArray(FLOATS, sweep.inputs, place * LANES);
        FloatVector white = own.blend(
                own.sub(mean).div(sd),
                FloatVector.fromArray(FLOATS, sweep.centred, 0).compare(VectorOperators.GT, place));
        white.intoArray(sweep.inputs, place * LANES);
        sds.fma(white, means).intoArray(sweep.nodeValues, place * LANES);
        sd.fma(white, mean).intoArray(values, place * LANES);
    }

    static void backward(Sweep sweep, int place) {
        float[] weights = sweep.weights;
        float[] slopes = sweep.slopes;
        int[] neighbours = sweep.neighbours;
        int width = sweep.width;
        int start = place * (sweep.neighbourCount + 1);
        int end = start + sweep.neighbourCount;
        FloatVector shares = FloatVector.fromArray(FLOATS, sweep.shares, 0);
        FloatVector sds = FloatVector.fromArray(FLOATS, weights, end * width);
        FloatVector sd = sds.mul(shares);
        sd = sd.add(sd.rearrange(OTHER_NODE)).add(TINY);
        FloatVector total = FloatVector.fromArray(FLOATS, slopes, place * LANES);
        total = total.add(total.rearrange(OTHER_NODE));
        FloatVector pull =
                FloatVector.fromArray(FLOATS, sweep.inputs, place * LANES).div(sd);
        VectorMask<Float> centred =
                FloatVector.fromArray(FLOATS, sweep.centred, 0).compare(VectorOperators.GT, place);
        // A centred value stays where it is, so its neighbours and the shares act on its prior alone.
        FloatVector passed = total.blend(pull, centred);
        passed.fma(
                        FloatVector.fromArray(FLOATS, sweep.nodeValues, place * LANES),
                        FloatVector.fromArray(FLOATS, sweep.shareSlopes, 0))
                .sub(FloatVector.zero(FLOATS).blend(sds.div(sd), centred))
                .intoArray(sweep.shareSlopes, 0);
        total.sub(pull).mul(sd.blend(1f, centred)).intoArray(slopes, place * LANES);
        passed = passed.mul(shares);
        int j = start;
        do {
            int at;
            at = neighbours[j + 0] * LANES;
            FloatVector.fromArray(FLOATS, weights, (j + 0) * width)
                    .fma(passed, FloatVector.fromArray(FLOATS, slopes, at))
                    .intoArray(slopes, at);
            at = neighbours[j + 1] * LANES;
            FloatVector.fromArray(FLOATS, weights, (j + 1) * width)
                    .fma(passed, FloatVector.fromArray(FLOATS, slopes, at))
                    .intoArray(slopes, at);
            at = neighbours[j + 2] * LANES;
            FloatVector.fromArray(FLOATS, weights, (j + 2) * width)
                    .fma(passed, FloatVector.fromArray(FLOATS, slopes, at))
                    .intoArray(slopes, at);
            at = neighbours[j + 3] * LANES;
            FloatVector.fromArray(FLOATS, weights, (j + 3) * width)
                    .fma(passed, FloatVector.fromArray(FLOATS, slopes, at))
                    .intoArray(slopes, at);
            at = neighbours[j + 4] * LANES;
            FloatVector.fromArray(FLOATS, weights, (j + 4) * width)
                    .fma(passed, FloatVector.fromArray(FLOATS, slopes, at))
                    .intoArray(slopes, at);
            j += 5;
        } while (j != end);
    }
}
