package org.latentmap.internal.simd;

import java.util.Optional;

/**
 * Loops that work on many floats at once. Each caller also has a scalar way, for a JVM without {@link #FOUND}. Lengths
 * are multiples of {@link #GROUP}. Thread-safe.
 */
public interface Lanes {
    /** A multiple of every processor's vector length. */
    int GROUP = 16;

    /** This JVM's vector instructions, if it lets us use them. */
    Optional<Lanes> FOUND = LanesLoader.load();

    /** The next multiple of {@link #GROUP}. */
    static int padded(int length) {
        return (length + GROUP - 1) / GROUP * GROUP;
    }

    /** Sets {@code into} to a + b x. */
    void line(float a, float b, float[] x, float[] into);

    /** Adds b x to {@code into}, and returns the dot product of x and y. */
    float addAndDot(float b, float[] x, float[] into, float[] y);

    /** Replaces each x by the slope of log Phi(sign x), within 1e-5 for |x| up to 8, and returns their sum. */
    float probitSlopes(float[] signs, float[] x);

    /** The sum of Phi((x - mean) scale), each within 4e-6, and then the sum of their slopes in x. */
    void normalSums(float x, float[] means, float[] scales, double[] sums);
}
