package org.latentmap.internal.simd;

import java.util.Optional;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Lanes} in the Vector API. The rational functions are near-minimax fits, which LanesTest checks. No vector passes
 * between methods, because it would be boxed wherever the compiler declined to inline one.
 */
final class VectorLanes implements Lanes {
    private static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > GROUP ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    private static final int STEP = FLOATS.length();

    /** Narrower vectors have not been measured. */
    static Optional<Lanes> ifWide() {
        return STEP >= 8 ? Optional.of(new VectorLanes()) : Optional.empty();
    }

    /** Unlike reduceLanes, it adds in the same order before and after compilation, so a seed gives the same draws. */
    private static float total(float[] lanes) {
        float sum = 0;
        for (float lane : lanes) {
            sum += lane;
        }
        return sum;
    }

    @Override
    public void line(float a, float b, float[] x, float[] into) {
        for (int i = 0; i < into.length; i += STEP) {
            FloatVector.fromArray(FLOATS, x, i).mul(b).add(a).intoArray(into, i);
        }
    }

    @Override
    public float addAndDot(float b, float[] x, float[] into, float[] y) {
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int i = 0; i < into.length; i += STEP) {
            FloatVector own = FloatVector.fromArray(FLOATS, x, i);
            own.mul(b).add(FloatVector.fromArray(FLOATS, into, i)).intoArray(into, i);
            sum = sum.add(own.mul(FloatVector.fromArray(FLOATS, y, i)));
        }
        return total(sum.toArray());
    }

    @Override
    public float probitSlopes(float[] signs, float[] x) {
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector sign = FloatVector.fromArray(FLOATS, signs, i);
            FloatVector signed = FloatVector.fromArray(FLOATS, x, i).mul(sign).min(5f);
            FloatVector t = signed.max(-8f);
            // The fit is to the slope's square root. Below its range, the slope grows almost as -x does.
            FloatVector root = t.mul(-0.000309426f)
                    .add(0.0068167876f)
                    .mul(t)
                    .add(-0.06315011f)
                    .mul(t)
                    .add(0.30998647f)
                    .mul(t)
                    .add(-0.80833954f)
                    .mul(t)
                    .add(0.893242f)
                    .div(t.mul(-2.3504308e-05f)
                            .add(0.0018104098f)
                            .mul(t)
                            .add(-0.021485504f)
                            .mul(t)
                            .add(0.15642516f)
                            .mul(t)
                            .add(-0.5060073f)
                            .mul(t)
                            .add(1f));
            FloatVector slope = root.mul(root).add(t.sub(signed)).mul(sign);
            slope.intoArray(x, i);
            sum = sum.add(slope);
        }
        return total(sum.toArray());
    }

    @Override
    public void normalSums(float x, float[] means, float[] scales, double[] sums) {
        FloatVector values = FloatVector.zero(FLOATS);
        FloatVector slopes = FloatVector.zero(FLOATS);
        for (int i = 0; i < means.length; i += STEP) {
            FloatVector scale = FloatVector.fromArray(FLOATS, scales, i);
            FloatVector z = FloatVector.fromArray(FLOATS, means, i)
                    .neg()
                    .add(x)
                    .mul(scale)
                    .min(4.6f)
                    .max(-4.6f);
            FloatVector u = z.mul(z);
            values = values.add(u.mul(3.3195774e-05f)
                    .add(0.003822415f)
                    .mul(u)
                    .add(0.027287956f)
                    .mul(u)
                    .add(0.3989408f)
                    .mul(z)
                    .div(u.mul(0.00116333f)
                            .add(0.023731278f)
                            .mul(u)
                            .add(0.23507546f)
                            .mul(u)
                            .add(1f)));
            // The eighth power of a cubic fit to exp(-u / 16), lowered so that it ends at 0 with the range of z.
            FloatVector bell = u.mul(-2.941751e-5f)
                    .add(0.0018995962f)
                    .mul(u)
                    .add(-0.062441245f)
                    .mul(u)
                    .add(1f);
            bell = bell.mul(bell);
            bell = bell.mul(bell);
            slopes = slopes.add(bell.mul(bell).sub(3e-5f).max(0f).mul(scale));
        }
        sums[0] = total(values.toArray()) + 0.5 * means.length;
        sums[1] = total(slopes.toArray()) / Math.sqrt(2 * Math.PI);
    }
}
