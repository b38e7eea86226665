package org.latentmap.internal.items;

import java.util.Arrays;
import org.latentmap.internal.field.Conditionals;

/**
 * Factors many small covariance matrices of one order side by side. Each step is then a loop over the matrices, which the
 * compiler turns into vector instructions. Serves one thread.
 */
final class SmallFactors {
    /** So many at a time, which keeps their entries in the processor's cache. */
    static final int BATCH = 128;

    private final int order;

    /** By row, column and matrix: the lower triangle, which becomes Cholesky's factor with its diagonal inverted. */
    private final double[][][] lower;

    SmallFactors(int order) {
        this.order = order;
        lower = new double[order][][];
        Arrays.setAll(lower, row -> new double[row + 1][BATCH]);
    }

    /**
     * Finds how each entry depends on those that it is given, for a batch of entries.
     *
     * @param triangles by entry: indices into the covariances of the strict lower triangle, row by row, with the entry last
     */
    void solve(int[] entries, int[][] triangles, double[] covariances, double variance, Conditionals into) {
        for (int matrix = 0; matrix < BATCH; matrix++) {
            fill(matrix, triangles[entries[Math.min(matrix, entries.length - 1)]], covariances, variance);
        }
        for (int row = 0; row < order; row++) {
            for (int column = 0; column <= row; column++) {
                subtractProducts(lower[row][column], lower[row], lower[column], column);
                if (column < row) {
                    multiply(lower[row][column], lower[column][column]);
                } else {
                    invertRoots(lower[row][row]);
                }
            }
        }
        // The last row of the factor is (L' weights, sd), where L is the part above it.
        double[][] last = lower[order - 1];
        for (int row = order - 2; row >= 0; row--) {
            multiply(last[row], lower[row][row]);
            for (int column = 0; column < row; column++) {
                subtractProduct(last[column], last[row], lower[row][column]);
            }
        }
        for (int matrix = 0; matrix < entries.length; matrix++) {
            double[] weights = new double[order - 1];
            for (int i = 0; i < weights.length; i++) {
                weights[i] = last[i][matrix];
            }
            into.weights()[entries[matrix]] = weights;
            into.sd()[entries[matrix]] = 1 / last[order - 1][matrix];
        }
    }

    private void fill(int matrix, int[] triangle, double[] covariances, double variance) {
        int entry = 0;
        for (int row = 0; row < order; row++) {
            for (int column = 0; column < row; column++) {
                lower[row][column][matrix] = covariances[triangle[entry++]];
            }
            lower[row][row][matrix] = variance;
        }
    }

    private static void subtractProducts(double[] from, double[][] some, double[][] others, int count) {
        for (int i = 1; i < count; i += 2) {
            subtractTwo(from, some[i - 1], others[i - 1], some[i], others[i]);
        }
        if (count % 2 == 1) {
            subtractProduct(from, some[count - 1], others[count - 1]);
        }
    }

    private static void subtractTwo(double[] from, double[] a, double[] b, double[] c, double[] d) {
        for (int i = 0; i < BATCH; i++) {
            from[i] -= a[i] * b[i] + c[i] * d[i];
        }
    }

    private static void subtractProduct(double[] from, double[] a, double[] b) {
        for (int i = 0; i < BATCH; i++) {
            from[i] -= a[i] * b[i];
        }
    }

    private static void multiply(double[] values, double[] by) {
        for (int i = 0; i < BATCH; i++) {
            values[i] *= by[i];
        }
    }

    private static void invertRoots(double[] values) {
        for (int i = 0; i < BATCH; i++) {
            values[i] = 1 / Math.sqrt(values[i]);
        }
    }
}
