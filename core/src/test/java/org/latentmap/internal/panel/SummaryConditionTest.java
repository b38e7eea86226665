package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Calibration;

class SummaryConditionTest {
    private static final PanelModel MODEL =
            new PanelModel(List.of(0), 1, false, PanelModel.Spatial.NONE, PanelModel.Errors.LASTING, 0);
    private static final double[] LOADINGS = {0.8, 0.7, -0.7, 0.6};
    private static final int REGIONS = 500;

    static double logWeight(PanelData data, PanelParameters parameters) {
        return new SummaryCondition(data, parameters.model())
                .addLogWeight(
                        parameters,
                        new Smoother(parameters, data.times()),
                        PanelParameters.blank(parameters.model(), LOADINGS.length));
    }

    /** One factor of variance 1 with {@link #LOADINGS}. */
    private static PanelParameters truth(double rho, double errorSd, double errorRho) {
        PanelParameters truth = PanelParameters.blank(MODEL, LOADINGS.length);
        truth.partials()[0][0] = rho;
        Arrays.fill(truth.errorRho(), errorRho);
        for (int k = 0; k < LOADINGS.length; k++) {
            truth.scaled()[k][0] = LOADINGS[k] * Math.sqrt(1 - rho * rho);
            truth.root()[k][k] = 1 / (errorSd * Math.sqrt(1 - errorRho * errorRho));
        }
        return truth;
    }

    private static PanelData panel(PanelParameters truth) {
        RandomGenerator random = new SplittableRandom(1);
        PanelData layout = SimulatedPanel.layout(REGIONS, 1);
        DMatrixRMaj covariance = PanelPointwiseTest.seriesCovariance(truth, layout.times());
        double[][] series = new double[REGIONS][];
        Arrays.setAll(series, region -> Calibration.normal(covariance, random));
        return layout.withValues(Matrices.transposed(series));
    }

    /** In the last case the true factor explains only about four fifths of what the first principal component does. */
    @ParameterizedTest
    @CsvSource({"0, 0.6, 0", "0.9, 0.3, 0.8", "0.95, 1, 0"})
    void theTrueParametersCostNothing(double rho, double errorSd, double errorRho) {
        PanelParameters truth = truth(rho, errorSd, errorRho);
        assertThat(logWeight(panel(truth), truth)).isZero();
    }

    /** The errors are so small that the share of the principal component is the target. */
    @Test
    void otherParametersHaveTheWeightOfTheDefinition() {
        PanelData data = panel(truth(0.8, 0.2, 0.5));
        PanelParameters other = truth(0.3, 1.5, 0.9);
        other.root()[2][0] = 0.4;
        DMatrixRMaj factor = PanelPointwiseTest.seriesCovariance(other, data.times());
        Matrices.cholesky(factor);
        PanelParameters errorsAlone = new PanelParameters(
                MODEL, new double[LOADINGS.length][1], other.root(), other.partials(), other.errorRho());
        double[][] ofErrors = Matrices.rows(PanelPointwiseTest.seriesCovariance(errorsAlone, data.times()));
        // The expected errors of a series x are their covariance times Sigma⁻¹ x.
        double explained = 0;
        for (double[] series : Matrices.transposed(data.values())) {
            double[] solved = Matrices.solved(factor, series);
            explained += Vectors.dot(series, series)
                    - Arrays.stream(ofErrors)
                            .mapToDouble(row -> Math.pow(Vectors.dot(row, solved), 2))
                            .sum();
        }
        double cells = REGIONS * data.times();
        double[] axis = Matrices.principalAxes(data.covariance(), 1)[0];
        double shortfall = 0.93 - explained / cells / Vectors.dot(axis, axis);

        assertThat(shortfall).isGreaterThan(0.1);
        assertThat(logWeight(data, other)).isCloseTo(-100 * cells * shortfall * shortfall, within(1e-3));
    }

    /** Values that hardly change are all but known from the times on either side. */
    @Test
    void theReferenceModelFillsAGapFromTheNeighbouringTimes() {
        PanelData data = panel(truth(0.995, 0.7, 0.995));
        int row = 2 * LOADINGS.length;
        double[] hidden = Arrays.copyOf(data.values()[row], 20);
        Arrays.fill(data.values()[row], 0, hidden.length, Double.NaN);
        double[] filled = ReferenceModel.of(data, MODEL).filled(data).values()[row];
        assertThat(Arrays.copyOf(filled, hidden.length)).containsExactly(hidden, within(0.25));
    }
}
