package org.latentmap.internal.simd;

import java.util.Optional;

/**
 * Loops that work on many floats at once. Each caller also has a scalar way, for a JVM without {@link #FOUND}. Lengths
 * are multiples of {@link #GROUP}. Thread-safe.
 */
public interface Lanes {
    /** The floats in a vector. */
    int GROUP = 8;

    /** This JVM's vector instructions, if it lets us use them. */
    Optional<Lanes> FOUND = LanesLoader.load();

    /** The next multiple of {@link #GROUP}. */
    static int padded(int length) {
        return (length + GROUP - 1) / GROUP * GROUP;
    }

    /** Sets {@code into} to a + b x. */
    void line(float a, float b, float[] x, float[] into);

    float dot(float[] x, float[] y);

    /** Adds b x to {@code into}. */
    void add(float b, float[] x, float[] into);

    /** Adds b x to {@code into}, and returns the dot product of x and y. */
    float addAndDot(float b, float[] x, float[] into, float[] y);

    /** Replaces each x by the slope of log Phi(sign x), within 1e-5 for |x| up to 8, and returns their sum. */
    float probitSlopes(float[] signs, float[] x);

    /**
     * Replaces each x by the slope of log(Phi(bounds[c + 1] - x) - Phi(bounds[c] - x)), where c is its category, or by 0 if
     * that is negative.
     *
     * @param boundSlopes overwritten with the sums of the slopes in each bound
     * @param scratch three arrays as long as x
     */
    void intervalSlopes(float[] categories, float[] bounds, float[] x, double[] boundSlopes, float[][] scratch);

    /** The sum of Phi((x - mean) scale), each within 4e-6, and then the sum of their slopes in x. */
    void normalSums(float x, float[] means, float[] scales, double[] sums);

    /** Finds the values of a sweep from its inputs. */
    void forward(Sweep sweep);

    /** Applies the chain rule to the last {@link #forward}, and adds the slopes of the inputs' log prior. */
    void backward(Sweep sweep);
}
