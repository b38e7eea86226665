package org.latentmap.internal.simd;

import java.util.Arrays;
import java.util.Optional;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Lanes} in the Vector API. The rational functions are near-minimax fits, which LanesTest checks. No vector passes
 * between methods, because it would be boxed wherever the compiler declined to inline one.
 */
final class VectorLanes implements Lanes {
    /** One width for all loops, since Java 17 boxes vectors at random once it has seen two. A {@link Sweep} needs this one. */
    static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_256;

    private static final int STEP = GROUP;

    static Optional<Lanes> ifWide() {
        return FloatVector.SPECIES_PREFERRED.length() >= GROUP ? Optional.of(new VectorLanes()) : Optional.empty();
    }

    /** Unlike reduceLanes, it adds in the same order before and after compilation, so a seed gives the same draws. */
    static float total(float[] lanes) {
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
    public float dot(float[] x, float[] y) {
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int i = 0; i < x.length; i += STEP) {
            sum = sum.add(FloatVector.fromArray(FLOATS, x, i).mul(FloatVector.fromArray(FLOATS, y, i)));
        }
        return total(sum.toArray());
    }

    @Override
    public void add(float b, float[] x, float[] into) {
        for (int i = 0; i < into.length; i += STEP) {
            FloatVector.fromArray(FLOATS, x, i)
                    .fma(FloatVector.broadcast(FLOATS, b), FloatVector.fromArray(FLOATS, into, i))
                    .intoArray(into, i);
        }
    }

    @Override
    public float addAndDot(float b, float[] x, float[] into, float[] y) {
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int i = 0; i < into.length; i += STEP) {
            FloatVector own = FloatVector.fromArray(FLOATS, x, i);
            own.fma(FloatVector.broadcast(FLOATS, b), FloatVector.fromArray(FLOATS, into, i))
                    .intoArray(into, i);
            sum = sum.add(own.mul(FloatVector.fromArray(FLOATS, y, i)));
        }
        return total(sum.toArray());
    }

    @Override
    public float probitSlopes(float[] signs, float[] x) {
        FloatVector sum = FloatVector.zero(FLOATS);
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector sign = FloatVector.fromArray(FLOATS, signs, i);
            FloatVector signed = FloatVector.fromArray(FLOATS, x, i).mul(sign);
            // Java's min and max take several instructions each, for the sake of NaN and the sign of zero.
            signed = signed.blend(5f, signed.compare(VectorOperators.GT, 5f));
            FloatVector t = signed.blend(-8f, signed.lt(-8f));
            // The fit is to the slope's square root. Below its range, the slope grows almost as -x does.
            FloatVector top = t.fma(-0.000309426f, 0.0068167876f);
            top = top.fma(t, t.broadcast(-0.06315011f));
            top = top.fma(t, t.broadcast(0.30998647f));
            top = top.fma(t, t.broadcast(-0.80833954f));
            top = top.fma(t, t.broadcast(0.893242f));
            FloatVector bottom = t.fma(-2.3504308e-05f, 0.0018104098f);
            bottom = bottom.fma(t, t.broadcast(-0.021485504f));
            bottom = bottom.fma(t, t.broadcast(0.15642516f));
            bottom = bottom.fma(t, t.broadcast(-0.5060073f));
            bottom = bottom.fma(t, t.broadcast(1f));
            FloatVector root = top.div(bottom);
            FloatVector slope = root.fma(root, t.sub(signed)).mul(sign);
            slope.intoArray(x, i);
            sum = sum.add(slope);
        }
        return total(sum.toArray());
    }

    @Override
    public void intervalSlopes(float[] categories, float[] bounds, float[] x, double[] boundSlopes, float[][] scratch) {
        Intervals.mirror(categories, bounds, x, scratch[0], scratch[1], scratch[2]);
        probitSlopes(scratch[0], scratch[1]);
        probitSlopes(scratch[0], scratch[2]);
        Intervals.combine(x, scratch[0], scratch[1], scratch[2]);
        Arrays.fill(boundSlopes, 0);
        for (int bound = 1; bound < bounds.length - 1; bound++) {
            boundSlopes[bound] = Intervals.slopeOf(bound, categories, scratch[1], scratch[2]);
        }
    }

    @Override
    public void forward(Sweep sweep) {
        // The first places' unused neighbours are place 0, whose stale value might not be finite.
        Arrays.fill(sweep.values, 0, GROUP, 0);
        for (int place = 0; place < sweep.places; place++) {
            Sweeps.forward(sweep, place);
        }
    }

    @Override
    public void backward(Sweep sweep) {
        Arrays.fill(sweep.shareSlopes, 0);
        for (int place = sweep.places - 1; place >= 0; place--) {
            Sweeps.backward(sweep, place);
        }
    }

    @Override
    public void normalSums(float x, float[] means, float[] scales, double[] sums) {
        FloatVector values = FloatVector.zero(FLOATS);
        FloatVector slopes = FloatVector.zero(FLOATS);
        for (int i = 0; i < means.length; i += STEP) {
            FloatVector scale = FloatVector.fromArray(FLOATS, scales, i);
            FloatVector z = FloatVector.broadcast(FLOATS, x)
                    .sub(FloatVector.fromArray(FLOATS, means, i))
                    .mul(scale);
            z = z.blend(4.6f, z.compare(VectorOperators.GT, 4.6f)).blend(-4.6f, z.lt(-4.6f));
            FloatVector u = z.mul(z);
            FloatVector top = u.fma(3.3195774e-05f, 0.003822415f);
            top = top.fma(u, u.broadcast(0.027287956f));
            top = top.fma(u, u.broadcast(0.3989408f));
            FloatVector bottom = u.fma(0.00116333f, 0.023731278f);
            bottom = bottom.fma(u, u.broadcast(0.23507546f));
            bottom = bottom.fma(u, u.broadcast(1f));
            values = values.add(top.mul(z).div(bottom));
            // The eighth power of a cubic fit to exp(-u / 16), lowered so that it ends at 0 with the range of z.
            FloatVector bell = u.fma(-2.941751e-5f, 0.0018995962f);
            bell = bell.fma(u, u.broadcast(-0.062441245f));
            bell = bell.fma(u, u.broadcast(1f));
            bell = bell.mul(bell);
            bell = bell.mul(bell);
            bell = bell.mul(bell).sub(3e-5f);
            slopes = slopes.add(bell.blend(0f, bell.lt(0f)).mul(scale));
        }
        sums[0] = total(values.toArray()) + 0.5 * means.length;
        sums[1] = total(slopes.toArray()) / Math.sqrt(2 * Math.PI);
    }
}
