package org.latentmap.internal.regression;

import static org.latentmap.internal.regression.Observations.product;

import org.latentmap.internal.field.SparseNormal;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * A quadratic approximation to a regression's log marginal likelihood, as a function of its hyperparameters.
 *
 * <p>The curvature is the average information that is usual in restricted maximum likelihood. Let V be the observations'
 * covariance and y their values. Each hyperparameter has a working variate u = (dV / d hyperparameter) V⁻¹ y, and the
 * information is u' V⁻¹ u / 2. For the log sd of a term, u is twice that term's fitted values. The log scale
 * adds a curvature in proportion to the gradient, which matters for a term that the data push towards 0.
 *
 * @param at the hyperparameters around which it holds
 */
public record Evidence(double[] at, double[] gradient, double[][] information) {
    /** The step of the finite differences. */
    private static final double STEP = 0.01;

    public static Evidence of(Regression fitted) {
        Observations data = fitted.data();
        Design design = data.design;
        double[] at = fitted.hyperparameters();
        Regression.Terms mean = fitted.mean();
        double[] gradient = new double[at.length];
        double[][] variates = Matrices.zeros(at.length, design.rows());
        if (design.hasField()) {
            gradient[Design.FIELD_SD] = slope(fitted, Design.FIELD_SD);
            gradient[Design.RANGE] = slope(fitted, Design.RANGE);
            Vectors.addScaled(variates[Design.FIELD_SD], 2, design.atRows(mean.field()));
            variates[Design.RANGE] = rangeVariate(fitted, mean);
        }
        if (design.hasClusterEffects()) {
            gradient[Design.CLUSTER_SD] = slope(fitted, Design.CLUSTER_SD);
            Vectors.addScaled(
                    variates[Design.CLUSTER_SD], 2, Vectors.select(mean.clusterEffects(), design.clusterOf()));
        }
        for (int c = 1; c < design.columns().length; c++) {
            int group = Design.FIRST_GROUP_SD + design.groupOf()[c];
            double coefficient = mean.coefficients()[c];
            gradient[group] +=
                    (coefficient * coefficient + fitted.coefficientVariance(c)) * Math.exp(-2 * at[group]) - 1;
            Vectors.addScaled(variates[group], 2 * coefficient, design.columns()[c]);
        }
        double[][] information = information(fitted, variates);
        for (int k = 0; k < at.length; k++) {
            information[k][k] += k == Design.RANGE ? Math.abs(gradient[k]) : Math.max(0, -2 * gradient[k]);
        }
        return new Evidence(at, gradient, information);
    }

    private static double[] stepped(Regression fitted, int hyperparameter) {
        double[] moved = fitted.hyperparameters();
        moved[hyperparameter] += STEP;
        return moved;
    }

    private static double slope(Regression fitted, int hyperparameter) {
        Regression moved = new Regression(fitted.data(), stepped(fitted, hyperparameter));
        return (moved.logMarginalLikelihood() - fitted.logMarginalLikelihood()) / STEP;
    }

    /** V⁻¹ y is each row's precision times its residual. */
    private static double[] rangeVariate(Regression fitted, Regression.Terms mean) {
        Observations data = fitted.data();
        Design design = data.design;
        double[] residuals = data.linear.clone();
        Vectors.addScaled(residuals, -1, product(data.precisions, fitted.values(mean)));
        double[] byPlace = design.byPlace(design.byCluster(residuals));
        SparseNormal now = design.field(fitted.hyperparameters());
        SparseNormal longer = design.field(stepped(fitted, Design.RANGE));
        double[] change = longer.colour(longer.pullBack(byPlace));
        Vectors.addScaled(change, -1, now.colour(now.pullBack(byPlace)));
        Vectors.scale(change, 1 / STEP);
        return design.atRows(change);
    }

    private static double[][] information(Regression fitted, double[][] variates) {
        double[][] information = Matrices.zeros(variates.length, variates.length);
        Regression.Whitened[] explained = new Regression.Whitened[variates.length];
        for (int k = 0; k < variates.length; k++) {
            double[] weighted = product(fitted.data().precisions, variates[k]);
            explained[k] = fitted.whiten(weighted);
            for (int l = 0; l <= k; l++) {
                information[k][l] = (Vectors.dot(weighted, variates[l]) - explained[k].dot(explained[l])) / 2;
                information[l][k] = information[k][l];
            }
        }
        return information;
    }
}
