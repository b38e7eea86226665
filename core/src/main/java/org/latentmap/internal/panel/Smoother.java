package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.latentmap.internal.numeric.BandFactor;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The factors' distribution given the data. Its mean is the same linear function of every region's series, whatever Phi
 * is, and its covariance is Phi ⊗ A⁻¹. A is the autoregressions' precision plus what the errors' innovations tell of the factors: a
 * band, with time t and factor j in row t * factors + j. The factors here have innovations of variance 1.
 */
final class Smoother {
    final double[][] noisePrecision;
    final Autoregression[] processes;
    final BandFactor factor;
    private final PanelParameters parameters;
    private final int times;

    /** The loadings of the errors' innovations: at the first time, at a later one, and on the factors of the time before. */
    private final Loadings first;

    private final Loadings later;
    private final Loadings before;

    /**
     * Some loadings L, by factor and then variable.
     *
     * @param weights Psi⁻¹ L
     */
    private record Loadings(double[][] columns, double[][] weights) {
        /** An entry of L' Psi⁻¹ times the other loadings. */
        double product(int factor, Loadings other, int otherFactor) {
            return Vectors.dot(weights[factor], other.columns[otherFactor]);
        }
    }

    Smoother(PanelParameters parameters, int times) {
        this.parameters = parameters;
        this.times = times;
        noisePrecision = Matrices.gram(parameters.root());
        ErrorFilter filter = parameters.filter();
        later = loadings(k -> 1);
        first = hasLastingErrors() ? loadings(k -> filter.weight(0, k)) : later;
        before = loadings(k -> -filter.rho()[k]);
        processes = new Autoregression[parameters.model().factors()];
        Arrays.setAll(processes, j -> Autoregression.of(parameters.partials()[j]));
        factor = BandFactor.of(precisionBand());
    }

    boolean hasLastingErrors() {
        return parameters.model().hasLastingErrors();
    }

    /** The scaled loadings, with each variable's multiplied by a number. */
    private Loadings loadings(IntToDoubleFunction multiple) {
        double[][] columns = Matrices.transposed(parameters.scaled());
        double[][] weights = Matrices.zeros(columns.length, noisePrecision.length);
        for (int j = 0; j < columns.length; j++) {
            for (int k = 0; k < noisePrecision.length; k++) {
                columns[j][k] *= multiple.applyAsDouble(k);
            }
            for (int k = 0; k < noisePrecision.length; k++) {
                weights[j][k] = Vectors.dot(noisePrecision[k], columns[j]);
            }
        }
        return new Loadings(columns, weights);
    }

    private double[][] precisionBand() {
        int factors = processes.length;
        int width = Math.max(factors * parameters.model().lags(), hasLastingErrors() ? 2 * factors - 1 : 0);
        double[][] band = Matrices.zeros(times * factors, width + 1);
        for (int j = 0; j < factors; j++) {
            for (int l = 0; l <= j; l++) {
                double atFirst = first.product(j, first, l);
                double atLater = later.product(j, later, l);
                double fromNext = before.product(j, before, l);
                for (int t = 0; t < times; t++) {
                    band[t * factors + j][j - l] = (t == 0 ? atFirst : atLater) + (t < times - 1 ? fromNext : 0);
                }
            }
            for (int l = 0; l < factors && hasLastingErrors(); l++) {
                double lagged = later.product(j, before, l);
                for (int t = 1; t < times; t++) {
                    band[t * factors + j][factors + j - l] = lagged;
                }
            }
            double[][] prior = processes[j].precisionBand(times);
            for (int t = 0; t < times; t++) {
                for (int lag = 0; lag < prior[t].length; lag++) {
                    band[t * factors + j][lag * factors] += prior[t][lag];
                }
            }
        }
        return band;
    }

    /** What the errors' filter makes of the values. For fresh errors it is the same array. */
    private double[][] filtered(double[][] values) {
        return hasLastingErrors() ? parameters.filter().apply(values) : values;
    }

    /** New rows, which {@code factor.back} turns into the factors' means. The values are laid out as {@link PanelData}'s. */
    double[][] halfSolved(double[][] values) {
        int variables = noisePrecision.length;
        double[][] filtered = filtered(values);
        double[][] rows = Matrices.zeros(times * processes.length, values[0].length);
        for (int row = 0; row < rows.length; row++) {
            int t = row / processes.length;
            int j = row % processes.length;
            addWeighted(rows[row], (t == 0 ? first : later).weights()[j], filtered, t * variables);
            if (hasLastingErrors() && t < times - 1) {
                addWeighted(rows[row], before.weights()[j], filtered, (t + 1) * variables);
            }
        }
        factor.forward(rows);
        return rows;
    }

    private static void addWeighted(double[] sum, double[] weights, double[][] rows, int firstRow) {
        for (int k = 0; k < weights.length; k++) {
            Vectors.addScaled(sum, weights[k], rows[firstRow + k]);
        }
    }

    /** New rows: the factors' means. */
    double[][] means(double[][] values) {
        double[][] means = halfSolved(values);
        factor.back(means);
        return means;
    }

    /** New rows: the precision of a region's series, with the factors integrated out, times the values. */
    double[][] precisionTimes(double[][] values) {
        return parameters.filter().applyTransposed(noisePrecisionTimes(filtered(errors(values, means(values)))));
    }

    /** New rows: Psi⁻¹ times the values of each time. */
    double[][] noisePrecisionTimes(double[][] values) {
        int variables = noisePrecision.length;
        double[][] rows = Matrices.zeros(values.length, values[0].length);
        for (int row = 0; row < rows.length; row++) {
            addWeighted(rows[row], noisePrecision[row % variables], values, row - row % variables);
        }
        return rows;
    }

    /** New rows, laid out as the data: what these factors explain. */
    double[][] fitted(double[][] factors) {
        int variables = noisePrecision.length;
        double[][] rows = Matrices.zeros(times * variables, factors[0].length);
        for (int row = 0; row < rows.length; row++) {
            addWeighted(rows[row], parameters.scaled()[row % variables], factors, row / variables * processes.length);
        }
        return rows;
    }

    /** New rows: the values less what these factors explain. */
    double[][] errors(double[][] values, double[][] factors) {
        int variables = noisePrecision.length;
        double[][] errors = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
        for (int row = 0; row < errors.length; row++) {
            for (int j = 0; j < processes.length; j++) {
                Vectors.addScaled(
                        errors[row],
                        -parameters.scaled()[row % variables][j],
                        factors[row / variables * processes.length + j]);
            }
        }
        return errors;
    }

    /** New rows: the filtered values of each time, times the root of Psi⁻¹. */
    double[][] decorrelated(double[][] values) {
        int variables = noisePrecision.length;
        double[][] filtered = filtered(values);
        double[][] rows = Matrices.zeros(values.length, values[0].length);
        for (int row = 0; row < rows.length; row++) {
            int l = row % variables;
            for (int k = l; k < variables; k++) {
                Vectors.addScaled(rows[row], parameters.root()[k][l], filtered[row - l + k]);
            }
        }
        return rows;
    }
}
