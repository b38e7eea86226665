package org.latentmap.internal.panel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * Probabilistic principal components (Tipping and Bishop 1999) with a course through time, estimated by moments. The
 * errors of all variables have the mean variance and the autocorrelation of the components that are left out. A factor has
 * the rest of its component's variance and changes, but lasts at least as long as the errors.
 */
record ReferenceModel(Smoother smoother) {
    /** The least variance of an error or factor, as a share of the mean variance of the variables. */
    private static final double MIN_VARIANCE = 1e-4;

    private static final double MAX_RHO = 0.999;

    static ReferenceModel of(PanelData data, PanelModel model) {
        int variables = data.variables().size();
        DMatrixRMaj covariance = PrincipalComponents.of(data).covariance();
        DMatrixRMaj ofChanges = PrincipalComponents.of(changes(data)).covariance();
        double least = MIN_VARIANCE * CommonOps_DDRM.trace(covariance) / variables;
        double[][] axes = Matrices.principalAxes(covariance, model.factors());
        double[] variances = new double[axes.length];
        double[] changes = new double[axes.length];
        for (int j = 0; j < axes.length; j++) {
            variances[j] = Vectors.dot(axes[j], axes[j]);
            Vectors.scale(axes[j], 1 / Math.sqrt(Math.max(least, variances[j])));
            DMatrixRMaj axis = new DMatrixRMaj(axes[j]);
            changes[j] = VectorVectorMult_DDRM.innerProdA(axis, ofChanges, axis);
        }
        int leftOut = variables - axes.length;
        double errorVariance = Math.max(least, (CommonOps_DDRM.trace(covariance) - Vectors.sum(variances)) / leftOut);
        double errorChange = (CommonOps_DDRM.trace(ofChanges) - Vectors.sum(changes)) / leftOut;
        double errorRho = Math.max(0, autocorrelation(errorVariance, errorChange));

        PanelParameters parameters = PanelParameters.blank(model, variables);
        Arrays.fill(parameters.errorRho(), errorRho);
        for (int k = 0; k < variables; k++) {
            parameters.root()[k][k] = 1 / Math.sqrt(errorVariance * (1 - errorRho * errorRho));
        }
        for (int j = 0; j < axes.length; j++) {
            double variance = Math.max(least, variances[j] - errorVariance);
            double rho = Math.max(errorRho, autocorrelation(variance, changes[j] - errorChange));
            parameters.partials()[j][0] = rho;
            for (int k = 0; k < variables; k++) {
                parameters.scaled()[k][j] = axes[j][k] * Math.sqrt(variance * (1 - rho * rho));
            }
        }
        return new ReferenceModel(new Smoother(parameters, data.times()));
    }

    /** A stationary series has a mean squared change of 2 (1 - rho) times its variance. */
    private static double autocorrelation(double variance, double meanSquaredChange) {
        return Math.min(MAX_RHO, 1 - meanSquaredChange / (2 * variance));
    }

    private static PanelData changes(PanelData data) {
        int variables = data.variables().size();
        double[][] changes = new double[data.values().length - variables][];
        for (int row = 0; row < changes.length; row++) {
            changes[row] = data.values()[row + variables].clone();
            Vectors.addScaled(changes[row], -1, data.values()[row]);
        }
        return data.withValues(changes);
    }

    /** The data with each gap's mean given the region's other values. */
    PanelData filled(PanelData data) {
        double[][] values = data.filled();
        RegionGaps gaps = new RegionGaps(data, smoother);
        for (int region : gaps.regions()) {
            double[] series =
                    Arrays.stream(values).mapToDouble(row -> row[region]).toArray();
            DMatrixRMaj precision = gaps.precision(region);
            Matrices.cholesky(precision);
            gaps.add(region, Matrices.solved(precision, gaps.pull(region, series)), values);
        }
        return data.withValues(values);
    }
}
