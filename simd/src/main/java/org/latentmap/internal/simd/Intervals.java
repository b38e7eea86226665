package org.latentmap.internal.simd;

import static org.latentmap.internal.simd.VectorLanes.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The passes of {@link Lanes#intervalSlopes}. An interval is mirrored if need be into the lower tail, where it runs from a to
 * b. With h the slope of log Phi and r the ratio of the densities at a and b, the log probability has the slope
 * h(a) h(b) / (h(a) - r h(b)) in b, and -r times that in a.
 */
final class Intervals {
    private static final int STEP = Lanes.GROUP;

    /** Keeps a missing answer from dividing zero by zero. */
    private static final float TINY = 1e-20f;

    private Intervals() {}

    /** Replaces each x by r. The near and far bounds are less x, and not yet multiplied by the sign that mirrors them. */
    static void mirror(float[] categories, float[] bounds, float[] x, float[] signs, float[] near, float[] far) {
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector category = FloatVector.fromArray(FLOATS, categories, i);
            FloatVector low = FloatVector.zero(FLOATS);
            FloatVector high = low;
            for (int c = 0; c < bounds.length - 1; c++) {
                VectorMask<Float> own = category.eq(c);
                low = low.blend(bounds[c], own);
                high = high.blend(bounds[c + 1], own);
            }
            FloatVector predictor = FloatVector.fromArray(FLOATS, x, i);
            low = low.sub(predictor);
            high = high.sub(predictor);
            FloatVector sum = low.add(high);
            VectorMask<Float> kept = sum.lt(0f);
            FloatVector.broadcast(FLOATS, -1f)
                    .blend(1f, kept)
                    .blend(0f, category.lt(0f))
                    .intoArray(signs, i);
            low.blend(high, kept).intoArray(near, i);
            high.blend(low, kept).intoArray(far, i);
            // exp(-16 y) from the series of exp(y).
            FloatVector y = sum.abs().mul(high.sub(low)).mul(1f / 32);
            y = y.blend(2f, y.compare(VectorOperators.GT, 2f));
            FloatVector power = y.mul(1f / 24)
                    .add(1f / 6)
                    .mul(y)
                    .add(0.5f)
                    .mul(y)
                    .add(1f)
                    .mul(y)
                    .add(1f);
            power = power.mul(power);
            power = power.mul(power);
            power = power.mul(power);
            FloatVector.broadcast(FLOATS, 1f).div(power.mul(power)).intoArray(x, i);
        }
    }

    /** From r in x and the signed h of both bounds, writes the slopes in x, and in the lower and upper bounds. */
    static void combine(float[] x, float[] signs, float[] nearThenLow, float[] farThenHigh) {
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector ratio = FloatVector.fromArray(FLOATS, x, i);
            FloatVector near = FloatVector.fromArray(FLOATS, nearThenLow, i);
            FloatVector far = FloatVector.fromArray(FLOATS, farThenHigh, i);
            FloatVector inNear = near.mul(far).div(far.sub(ratio.mul(near)).add(TINY));
            FloatVector inFar = inNear.mul(ratio).neg();
            VectorMask<Float> mirrored = FloatVector.fromArray(FLOATS, signs, i).lt(0f);
            inFar.blend(inNear, mirrored).intoArray(nearThenLow, i);
            inNear.blend(inFar, mirrored).intoArray(farThenHigh, i);
            inNear.add(inFar).neg().intoArray(x, i);
        }
    }

    /** A bound is the lower one of its own category, and the upper one of that below. */
    static float slopeOf(int bound, float[] categories, float[] low, float[] high) {
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int i = 0; i < low.length; i += STEP) {
            FloatVector category = FloatVector.fromArray(FLOATS, categories, i);
            sum = sum.add(FloatVector.zero(FLOATS)
                    .blend(FloatVector.fromArray(FLOATS, low, i), category.eq(bound))
                    .blend(FloatVector.fromArray(FLOATS, high, i), category.eq(bound - 1f)));
        }
        return VectorLanes.total(sum.toArray());
    }
}
