package org.latentmap.internal.numeric;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Operations on arrays of equal length, shaped so that the JIT compiler can vectorise or pipeline them. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        // The compiler may not reorder floating-point additions, so one sum would wait for each in turn. Four sums
        // can overlap.
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i < a.length - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds {@code weight * source} to {@code target}. */
    public static void addScaled(double[] target, double weight, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] += weight * source[i];
        }
    }

    public static void addSquares(double[] target, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] += source[i] * source[i];
        }
    }

    public static void scale(double[] target, double factor) {
        for (int i = 0; i < target.length; i++) {
            target[i] *= factor;
        }
    }

    public static void shift(double[] target, double offset) {
        for (int i = 0; i < target.length; i++) {
            target[i] += offset;
        }
    }

    public static double sum(double[] values) {
        double even = 0;
        double odd = 0;
        for (int i = 1; i < values.length; i += 2) {
            even += values[i - 1];
            odd += values[i];
        }
        return even + odd + (values.length % 2 == 1 ? values[values.length - 1] : 0);
    }

    public static double mean(double[] values) {
        return sum(values) / values.length;
    }

    /** The sample variance, with divisor n - 1. */
    public static double variance(double[] values) {
        double mean = mean(values);
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return squares / (values.length - 1);
    }

    /** Returns the log of the sum of exp(logs[i]), with no overflow or underflow. */
    public static double logSumExp(double[] logs) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double log : logs) {
            largest = Math.max(largest, log);
        }
        double sum = 0;
        for (double log : logs) {
            sum += Math.exp(log - largest);
        }
        return largest + Math.log(sum);
    }

    /**
     * Returns the indices 0 to count - 1, sorted by increasing key. Indices with equal keys stay in increasing order.
     */
    public static int[] order(int count, IntToDoubleFunction key) {
        double[] keys = new double[count];
        Arrays.setAll(keys, key);
        double[] sorted = sorted(keys);
        int[] order = new int[count];
        // For the rank at which each key first occurs: how many indices with that key have been placed so far.
        int[] placed = new int[count];
        for (int index = 0; index < count; index++) {
            int rank = firstRank(sorted, keys[index]);
            order[rank + placed[rank]++] = index;
        }
        return order;
    }

    private static int firstRank(double[] sorted, double value) {
        int low = 0;
        int high = sorted.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Double.compare(sorted[middle], value) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /**
     * Returns evenly spaced indices from 0 up to but not including {@code count}. There are {@code most} of them, or
     * {@code count} if that is fewer.
     */
    public static int[] spaced(int count, int most) {
        int kept = Math.min(count, most);
        return IntStream.range(0, kept)
                .map(i -> (int) ((long) i * count / kept))
                .toArray();
    }

    public static float[] toFloats(double[] values) {
        float[] floats = new float[values.length];
        toFloats(values, 0, floats, floats.length);
        return floats;
    }

    /** Copies {@code count} values, starting at values[from], to the start of the floats. */
    public static void toFloats(double[] values, int from, float[] floats, int count) {
        for (int i = 0; i < count; i++) {
            floats[i] = (float) values[from + i];
        }
    }

    /** Copies the first {@code count} floats into the values, starting at values[from]. */
    public static void toDoubles(float[] floats, double[] values, int from, int count) {
        for (int i = 0; i < count; i++) {
            values[from + i] = floats[i];
        }
    }

    /** Independent standard normal values. */
    public static double[] gaussian(int count, RandomGenerator random) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = random.nextGaussian();
        }
        return values;
    }

    public static double[] select(double[] values, int[] indices) {
        double[] selected = new double[indices.length];
        Arrays.setAll(selected, i -> values[indices[i]]);
        return selected;
    }

    /** Joins the arrays in one array of floats. */
    public static float[] packed(double[]... parts) {
        return toFloats(Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray());
    }

    public static double[] sorted(double[] values) {
        double[] copy = values.clone();
        Arrays.sort(copy);
        return copy;
    }

    /**
     * A sample quantile of sorted values. It interpolates linearly between order statistics, as R's default (type 7)
     * does.
     */
    public static double quantile(double[] sorted, double probability) {
        double position = probability * (sorted.length - 1);
        int below = (int) position;
        int above = Math.min(below + 1, sorted.length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }
}
