package org.latentmap.internal.field;

import java.util.Arrays;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;

/**
 * A normal vector of mean zero, entry by entry: each is its weights times some earlier entries, plus noise of its sd.
 *
 * @param order in which the entries come; the other components are by entry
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

    /** Up to a constant. */
    public double logDensity(double[] values) {
        double[] white = whiten(values);
        LogProduct product = new LogProduct();
        for (double each : sd) {
            product.times(each);
        }
        return -product.log() - 0.5 * Vectors.dot(white, white);
    }
}
