package org.latentmap.internal.panel;

import java.util.Arrays;
import org.latentmap.internal.numeric.BandFactor;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The factors' distribution given the data. Its mean is the same linear function of every region's series, whatever Phi
 * is, and its covariance is Phi ⊗ A⁻¹. A is the autoregressions' precision plus Lambda' Psi⁻¹ Lambda at each time: a band,
 * with time t and factor j in row t * factors + j. The factors here have innovations of variance 1.
 */
final class Smoother {
    final double[][] noisePrecision;
    final Autoregression[] processes;
    final BandFactor factor;
    private final PanelParameters parameters;
    /** Psi⁻¹ Lambda, by factor and then variable. */
    private final double[][] weights;

    private final int times;

    Smoother(PanelParameters parameters, int times) {
        this.parameters = parameters;
        this.times = times;
        int factors = parameters.model().factors();
        noisePrecision = Matrices.gram(parameters.root());
        double[][] columns = Matrices.transposed(parameters.scaled());
        weights = Matrices.zeros(factors, noisePrecision.length);
        processes = new Autoregression[factors];
        double[][] band =
                Matrices.zeros(times * factors, factors * parameters.model().lags() + 1);
        for (int j = 0; j < factors; j++) {
            for (int k = 0; k < noisePrecision.length; k++) {
                weights[j][k] = Vectors.dot(noisePrecision[k], columns[j]);
            }
            processes[j] = Autoregression.of(parameters.partials()[j]);
            double[][] prior = processes[j].precisionBand(times);
            for (int l = 0; l <= j; l++) {
                double product = Vectors.dot(weights[j], columns[l]);
                for (int t = 0; t < times; t++) {
                    band[t * factors + j][j - l] = product;
                }
            }
            for (int t = 0; t < times; t++) {
                for (int lag = 0; lag < prior[t].length; lag++) {
                    band[t * factors + j][lag * factors] += prior[t][lag];
                }
            }
        }
        factor = BandFactor.of(band);
    }

    /** New rows, which {@code factor.back} turns into the factors' means. The values are laid out as {@link PanelData}'s. */
    double[][] halfSolved(double[][] values) {
        int variables = noisePrecision.length;
        double[][] rows = Matrices.zeros(times * weights.length, values[0].length);
        for (int row = 0; row < rows.length; row++) {
            for (int k = 0; k < variables; k++) {
                Vectors.addScaled(
                        rows[row], weights[row % weights.length][k], values[row / weights.length * variables + k]);
            }
        }
        factor.forward(rows);
        return rows;
    }

    /** New rows: the values less what these factors explain. */
    double[][] errors(double[][] values, double[][] factors) {
        int variables = noisePrecision.length;
        double[][] errors = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
        for (int row = 0; row < errors.length; row++) {
            for (int j = 0; j < weights.length; j++) {
                Vectors.addScaled(
                        errors[row],
                        -parameters.scaled()[row % variables][j],
                        factors[row / variables * weights.length + j]);
            }
        }
        return errors;
    }

    /** New rows: the values of each time, times the root of Psi⁻¹. */
    double[][] decorrelated(double[][] values) {
        int variables = noisePrecision.length;
        double[][] rows = Matrices.zeros(values.length, values[0].length);
        for (int row = 0; row < rows.length; row++) {
            int l = row % variables;
            for (int k = l; k < variables; k++) {
                Vectors.addScaled(rows[row], parameters.root()[k][l], values[row - l + k]);
            }
        }
        return rows;
    }
}
