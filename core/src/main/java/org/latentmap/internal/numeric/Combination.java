package org.latentmap.internal.numeric;

/**
 * Adds a linear combination of rows to an array. It takes four rows in each pass, because a pass with one row spends
 * most of its time on loading and storing the sum.
 */
public final class Combination {
    private Combination() {}

    /** Adds weights[k] times rows[k] to the sum, for each weight. Any further rows are ignored. */
    public static void add(double[] sum, double[] weights, double[][] rows) {
        int row = 0;
        for (; row + 4 <= weights.length; row += 4) {
            addFour(sum, weights, rows, row);
        }
        for (; row < weights.length; row++) {
            Vectors.addScaled(sum, weights[row], rows[row]);
        }
    }

    private static void addFour(double[] sum, double[] weights, double[][] rows, int first) {
        double a = weights[first];
        double b = weights[first + 1];
        double c = weights[first + 2];
        double d = weights[first + 3];
        double[] w = rows[first];
        double[] x = rows[first + 1];
        double[] y = rows[first + 2];
        double[] z = rows[first + 3];
        for (int i = 0; i < sum.length; i++) {
            sum[i] += (a * w[i] + b * x[i]) + (c * y[i] + d * z[i]);
        }
    }

    /** Does the same in single precision. The sum may be longer than the rows. */
    public static void add(float[] sum, double[] weights, float[][] rows) {
        for (int first = 0; first < weights.length; first += 4) {
            addFour(sum, weights, rows, first);
        }
    }

    private static void addFour(float[] sum, double[] weights, float[][] rows, int first) {
        int last = weights.length - 1;
        float a = (float) weights[first];
        float b = first + 1 > last ? 0 : (float) weights[first + 1];
        float c = first + 2 > last ? 0 : (float) weights[first + 2];
        float d = first + 3 > last ? 0 : (float) weights[first + 3];
        float[] w = rows[first];
        float[] x = rows[Math.min(first + 1, last)];
        float[] y = rows[Math.min(first + 2, last)];
        float[] z = rows[Math.min(first + 3, last)];
        for (int i = 0; i < w.length; i++) {
            sum[i] += (a * w[i] + b * x[i]) + (c * y[i] + d * z[i]);
        }
    }
}
