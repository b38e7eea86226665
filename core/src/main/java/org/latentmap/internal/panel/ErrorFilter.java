package org.latentmap.internal.panel;

import java.util.Arrays;
import org.latentmap.internal.numeric.Vectors;

/**
 * The transformation of Prais and Winsten, which turns each variable's stationary autoregression e into its innovations:
 * sqrt(1 - rho²) e(0) at the first time, and e(t) - rho e(t - 1) afterwards. Rows are laid out as {@link PanelData}'s.
 *
 * @param rho by variable; all 0 for fresh errors, which the filter leaves as they are
 */
record ErrorFilter(double[] rho) {
    /** The weight of a variable's value at a time in its innovation at that time. */
    double weight(int time, int variable) {
        return time == 0 ? Math.sqrt(1 - rho[variable] * rho[variable]) : 1;
    }

    /** New rows: the innovations. */
    double[][] apply(double[][] values) {
        double[][] rows = weighted(values);
        for (int row = rho.length; row < rows.length; row++) {
            Vectors.addScaled(rows[row], -rho[row % rho.length], values[row - rho.length]);
        }
        return rows;
    }

    /** New rows: the transpose of the filter's matrix times the values. */
    double[][] applyTransposed(double[][] values) {
        double[][] rows = weighted(values);
        for (int row = rho.length; row < rows.length; row++) {
            Vectors.addScaled(rows[row - rho.length], -rho[row % rho.length], values[row]);
        }
        return rows;
    }

    private double[][] weighted(double[][] values) {
        double[][] rows = Arrays.copyOf(values, values.length);
        Arrays.setAll(rows, row -> values[row].clone());
        for (int k = 0; k < rho.length; k++) {
            Vectors.scale(rows[k], weight(0, k));
        }
        return rows;
    }

    /** A new series: {@link #apply} for one region. */
    double[] apply(double[] series) {
        double[] result = new double[series.length];
        Arrays.setAll(
                result,
                row -> row < rho.length
                        ? weight(0, row) * series[row]
                        : series[row] - rho[row % rho.length] * series[row - rho.length]);
        return result;
    }

    /** A new series: {@link #applyTransposed} for one region. */
    double[] applyTransposed(double[] series) {
        double[] result = new double[series.length];
        for (int row = 0; row < series.length; row++) {
            int k = row % rho.length;
            double next = row + rho.length < series.length ? series[row + rho.length] : 0;
            result[row] = weight(row / rho.length, k) * series[row] - rho[k] * next;
        }
        return result;
    }
}
