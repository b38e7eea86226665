package org.latentmap.internal.field;

import java.util.Arrays;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;

/**
 * A multivariate normal distribution of mean zero, written as a sequence of regressions. Each entry is a weighted sum
 * of some earlier entries, plus independent normal noise:
 *
 * <pre>x[i] = sum over k of weights[i][k] x[given[i][k]] + sd[i] noise</pre>
 *
 * @param order the entries in an order in which each comes after all those that it is given
 */
public record Conditionals(int[] order, int[][] given, double[][] weights, double[] sd) {
    /** The mean of one entry given the earlier ones. */
    public double mean(int entry, double[] values) {
        int[] earlier = given[entry];
        double[] own = weights[entry];
        double sum = 0;
        for (int i = 0; i < earlier.length; i++) {
            sum += own[i] * values[earlier[i]];
        }
        return sum;
    }

    /** A new vector, which is standard normal if the values follow this distribution. */
    public double[] whiten(double[] values) {
        double[] white = new double[values.length];
        Arrays.setAll(white, entry -> (values[entry] - mean(entry, values)) / sd[entry]);
        return white;
    }

    /** The log density of the values, without its constant term in 2 pi. */
    public double logDensity(double[] values) {
        double[] white = whiten(values);
        LogProduct product = new LogProduct();
        for (double each : sd) {
            product.times(each);
        }
        return -product.log() - 0.5 * Vectors.dot(white, white);
    }
}
