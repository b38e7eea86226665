package org.latentmap.internal.panel;

import java.util.Arrays;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * A stationary autoregression with innovations of variance 1, from its partial autocorrelations by Durbin and Levinson's
 * recursion. Any values between -1 and 1 give a stationary one.
 *
 * @param coefficients by how many earlier values there are, from none to the order; then by lag less one
 * @param precisions of a value given so many earlier ones
 */
record Autoregression(double[][] coefficients, double[] precisions) {
    private static final double DIFFERENCE = 1e-5;

    static Autoregression of(double[] partials) {
        int order = partials.length;
        double[][] coefficients = Matrices.zeros(order + 1, 0);
        double[] precisions = new double[order + 1];
        precisions[order] = 1;
        for (int p = 1; p <= order; p++) {
            coefficients[p] = Arrays.copyOf(coefficients[p - 1], p);
            for (int lag = 1; lag < p; lag++) {
                coefficients[p][lag - 1] -= partials[p - 1] * coefficients[p - 1][p - 1 - lag];
            }
            coefficients[p][p - 1] = partials[p - 1];
            precisions[order - p] = precisions[order - p + 1] * (1 - partials[order - p] * partials[order - p]);
        }
        return new Autoregression(coefficients, precisions);
    }

    int order() {
        return precisions.length - 1;
    }

    /** The band of the precision of so many values: time t's entry with time t - lag is at [t][lag]. */
    double[][] precisionBand(int times) {
        double[][] band = Matrices.zeros(times, order() + 1);
        for (int t = 0; t < times; t++) {
            int p = Math.min(t, order());
            for (int a = 0; a <= p; a++) {
                for (int b = a; b <= p; b++) {
                    band[t - a][b - a] += precisions[p]
                            * (a == 0 ? 1 : -coefficients[p][a - 1])
                            * (b == 0 ? 1 : -coefficients[p][b - 1]);
                }
            }
        }
        return band;
    }

    double logDeterminant(int times) {
        double sum = 0;
        for (int t = 0; t < Math.min(times, order()); t++) {
            sum += Math.log(precisions[t]);
        }
        return sum;
    }

    /** The log density of so many series, from the band of their sums of products. */
    double logDensity(double[][] products, int series) {
        double[][] band = precisionBand(products.length);
        double sum = series * logDeterminant(products.length);
        for (int t = 0; t < band.length; t++) {
            sum -= 2 * Vectors.dot(band[t], products[t]) - band[t][0] * products[t][0];
        }
        return sum / 2;
    }

    /** Adds the derivatives of {@link #logDensity} by the atanh of each partial autocorrelation, by central differences. */
    static void addSlopes(double[] partials, double[][] products, int series, double[] slopes) {
        for (int lag = 0; lag < partials.length; lag++) {
            for (int side = -1; side <= 1; side += 2) {
                double[] moved = partials.clone();
                moved[lag] += side * DIFFERENCE * (1 - moved[lag] * moved[lag]);
                slopes[lag] += side * of(moved).logDensity(products, series) / (2 * DIFFERENCE);
            }
        }
    }
}
