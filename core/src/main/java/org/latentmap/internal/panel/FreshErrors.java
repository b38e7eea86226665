package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/** The paper's errors, which are new at each time. Their covariance Psi is free, with an inverse Wishart prior. */
final class FreshErrors implements ErrorDensity {
    private final int variables;
    private final int times;
    private final int regions;

    FreshErrors(PanelData data) {
        variables = data.variables().size();
        times = data.times();
        regions = data.regions().size();
    }

    @Override
    public double addSmoothedTerms(
            PanelParameters now,
            Smoother smoother,
            RegionCovariance.Whitened whitened,
            FactorMoments factors,
            PanelParameters slope) {
        double[][] values = whitened.rows();
        // What multiplies Psi⁻¹ in the expected log density.
        double[][] scatter = Matrices.zeros(variables, variables);
        for (int t = 0; t < times; t++) {
            double[][] own = Matrices.gram(Arrays.copyOfRange(values, t * variables, (t + 1) * variables));
            IntStream.range(0, variables).forEach(k -> Vectors.addScaled(scatter[k], 1, own[k]));
        }
        double quadratic = 0.5 * factors.explainedSquares();
        double sum = -0.5 * regions * smoother.factor.logDeterminant();
        for (int k = 0; k < variables; k++) {
            quadratic -= 0.5 * Vectors.dot(scatter[k], smoother.noisePrecision[k]);
            scatter[k][k] += PanelModel.noiseScale(variables);
            sum -= 0.5 * PanelModel.noiseScale(variables) * smoother.noisePrecision[k][k];
        }
        addLoadings(now, smoother, values, factors, scatter, slope);
        for (int k = 0; k < variables; k++) {
            for (int l = 0; l < variables; l++) {
                Vectors.addScaled(slope.root()[k], -scatter[k][l], now.root()[l]);
            }
        }
        return sum + whitened.logDensity().orElse(quadratic);
    }

    /** Also takes what the factors explain off the scatter. */
    private void addLoadings(
            PanelParameters now,
            Smoother smoother,
            double[][] values,
            FactorMoments moments,
            double[][] scatter,
            PanelParameters slope) {
        int factors = now.model().factors();
        double[][] means = moments.means();
        double[][] ofFactors = Matrices.zeros(factors, factors);
        double[][] cross = Matrices.zeros(variables, factors);
        for (int row = 0; row < means.length; row++) {
            int j = row % factors;
            for (int l = 0; l <= j; l++) {
                ofFactors[j][l] += moments.product(row, j - l);
                ofFactors[l][j] = ofFactors[j][l];
            }
            for (int k = 0; k < variables; k++) {
                cross[k][j] += Vectors.dot(values[row / factors * variables + k], means[row]);
            }
        }
        double[][] scaled = now.scaled();
        for (int k = 0; k < variables; k++) {
            double[] unexplained = cross[k].clone();
            for (int j = 0; j < factors; j++) {
                Vectors.addScaled(unexplained, -scaled[k][j], ofFactors[j]);
            }
            for (int l = 0; l < variables; l++) {
                Vectors.addScaled(slope.scaled()[l], smoother.noisePrecision[l][k], unexplained);
                scatter[k][l] -= Vectors.dot(unexplained, scaled[l]) + Vectors.dot(scaled[k], cross[l]);
            }
        }
    }

    /** The powers of the root's diagonal come from the data, the Wishart prior and the Jacobian. */
    @Override
    public double addOtherTerms(PanelParameters now, PanelParameters slope) {
        double sum = 0;
        for (int k = 0; k < variables; k++) {
            double power = (double) regions * times + 1 + (variables - k + 1);
            sum += power * Math.log(now.root()[k][k]);
            slope.root()[k][k] += power / now.root()[k][k];
        }
        return sum;
    }
}
