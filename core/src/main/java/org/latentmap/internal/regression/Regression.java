package org.latentmap.internal.regression;

import static org.latentmap.internal.regression.Observations.product;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.field.SparseNormal;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The normal posterior of a {@link Design}'s terms at given hyperparameters. It factors their precision matrix in three
 * stages: the cluster effects, which are independent; the field, by {@link SparseNormal#given}; and the coefficients. Only
 * the second stage is approximate. Immutable.
 */
public final class Regression {
    /** One value of every term. The field is by place, and is 0 if the design has none. */
    public record Terms(double[] coefficients, double[] field, double[] clusterEffects) {}

    /** A linear function of the terms, written as one of the independent standard normals behind their posterior. */
    record Whitened(double[] coefficients, double[] field, double[] clusters) {
        double dot(Whitened other) {
            return Vectors.dot(coefficients, other.coefficients)
                    + Vectors.dot(field, other.field)
                    + Vectors.dot(clusters, other.clusters);
        }
    }

    private final Design design;
    private final Observations data;
    private final double[] hyperparameters;

    /** By cluster: its effect's variance given the other terms, and the share of its precision that is left for them. */
    private final double[] clusterVariances;

    private final double[] shares;

    /** The field given the coefficients; null if the design has none. */
    private final @Nullable SparseNormal field;

    /** By column: its precision with the field, whitened. */
    private final double[][] withField;

    /** The Cholesky factor of the coefficients' precision. */
    private final DMatrixRMaj factor;

    private final Whitened mean;
    private final double logMarginalLikelihood;

    public Regression(Observations data, double[] hyperparameters) {
        this.data = data;
        this.hyperparameters = hyperparameters.clone();
        design = data.design;
        double variance = design.hasClusterEffects() ? Math.exp(2 * hyperparameters[Design.CLUSTER_SD]) : 0;
        shares = new double[data.clusterPrecisions.length];
        clusterVariances = new double[shares.length];
        LogProduct allShares = new LogProduct();
        for (int cluster = 0; cluster < shares.length; cluster++) {
            shares[cluster] = 1 / (1 + variance * data.clusterPrecisions[cluster]);
            clusterVariances[cluster] = variance * shares[cluster];
            allShares.times(shares[cluster]);
        }
        // The log of the ratio of the posterior's volume to the prior's, stage by stage.
        double logVolumes = allShares.log() / 2;
        if (design.hasField()) {
            SparseNormal prior = design.field(hyperparameters);
            field = prior.given(design.byPlace(product(shares, data.clusterPrecisions)));
            logVolumes += field.logScale() - prior.logScale();
        } else {
            field = null;
        }
        withField = Arrays.stream(data.clusterColumns).map(this::whitenField).toArray(double[][]::new);
        factor = coefficientPrecision();
        Matrices.cholesky(factor);
        for (int c = 0; c < withField.length; c++) {
            logVolumes -= Math.log(factor.get(c, c) * design.coefficientSd(c, hyperparameters));
        }
        mean = whiten(data.linear);
        logMarginalLikelihood = logVolumes + mean.dot(mean) / 2;
    }

    private double[] whitenField(double[] byCluster) {
        return field == null ? new double[0] : field.pullBack(design.byPlace(product(shares, byCluster)));
    }

    /** The Schur complement that is left when the cluster effects and the field are integrated out. */
    private DMatrixRMaj coefficientPrecision() {
        DMatrixRMaj precision = new DMatrixRMaj(withField.length, withField.length);
        for (int c = 0; c < withField.length; c++) {
            double[] absorbed = product(clusterVariances, data.clusterColumns[c]);
            for (int d = 0; d <= c; d++) {
                double entry = data.gram[c][d]
                        - Vectors.dot(withField[c], withField[d])
                        - (design.hasClusterEffects() ? Vectors.dot(absorbed, data.clusterColumns[d]) : 0);
                precision.set(c, d, entry);
                precision.set(d, c, entry);
            }
            precision.add(c, c, Math.pow(design.coefficientSd(c, hyperparameters), -2));
        }
        return precision;
    }

    /** Whitens the function that is the sum over rows of {@code linear} times the row's value. */
    Whitened whiten(double[] linear) {
        double[] clusters = design.byCluster(linear);
        double[] white = whitenField(clusters);
        double[] absorbed = product(clusterVariances, clusters);
        double[] coefficients = new double[withField.length];
        for (int c = 0; c < coefficients.length; c++) {
            coefficients[c] = Vectors.dot(design.columns()[c], linear)
                    - Vectors.dot(data.clusterColumns[c], absorbed)
                    - Vectors.dot(withField[c], white);
        }
        for (int cluster = 0; cluster < clusters.length; cluster++) {
            clusters[cluster] *= Math.sqrt(clusterVariances[cluster]);
        }
        return new Whitened(Matrices.whitened(factor, coefficients), white, clusters);
    }

    private Terms colour(Whitened white) {
        double[] coefficients = white.coefficients().clone();
        TriangularSolver_DDRM.solveTranL(factor.data, coefficients, coefficients.length);
        double[] rest = white.field().clone();
        double[] taken = new double[shares.length];
        for (int c = 0; c < coefficients.length; c++) {
            Vectors.addScaled(rest, -coefficients[c], withField[c]);
            Vectors.addScaled(taken, coefficients[c], data.clusterColumns[c]);
        }
        double[] values = field == null ? new double[design.graph().size()] : field.colour(rest);
        double[] effects = new double[shares.length];
        for (int cluster = 0; cluster < effects.length; cluster++) {
            double others = taken[cluster] + data.clusterPrecisions[cluster] * values[design.placeOf()[cluster]];
            effects[cluster] = Math.sqrt(clusterVariances[cluster]) * white.clusters()[cluster]
                    - clusterVariances[cluster] * others;
        }
        return new Terms(coefficients, values, effects);
    }

    /** Up to a constant that does not depend on the hyperparameters. */
    public double logMarginalLikelihood() {
        return logMarginalLikelihood;
    }

    public Terms mean() {
        return colour(mean);
    }

    /** A draw of the terms less their mean. */
    public Terms deviation(RandomGenerator random) {
        return colour(new Whitened(
                Vectors.gaussian(withField.length, random),
                Vectors.gaussian(mean.field().length, random),
                Vectors.gaussian(shares.length, random)));
    }

    /** Each row's value under these terms. */
    public double[] values(Terms terms) {
        double[] values = design.atRows(terms.field());
        Vectors.addScaled(values, 1, Vectors.select(terms.clusterEffects(), design.clusterOf()));
        for (int c = 0; c < withField.length; c++) {
            Vectors.addScaled(values, terms.coefficients()[c], design.columns()[c]);
        }
        return values;
    }

    /** The posterior variance of each row's value. */
    public double[] variances() {
        double[] byCluster = clusterVariances.clone();
        if (field != null) {
            double[] atClusters = Vectors.select(field.variances(), design.placeOf());
            Vectors.addScaled(byCluster, 1, product(product(shares, shares), atClusters));
        }
        // A coefficient moves a row by its column, less what the field and the cluster's effect then give back.
        double[][] slopes = new double[withField.length][];
        for (int c = 0; c < slopes.length; c++) {
            double[] back = product(clusterVariances, data.clusterColumns[c]);
            if (field != null) {
                Vectors.addScaled(
                        back, 1, product(shares, Vectors.select(field.colour(withField[c]), design.placeOf())));
            }
            slopes[c] = Vectors.select(back, design.clusterOf());
            Vectors.addScaled(slopes[c], -1, design.columns()[c]);
        }
        Matrices.whitenRows(factor, slopes);
        double[] variances = Vectors.select(byCluster, design.clusterOf());
        for (double[] slope : slopes) {
            Vectors.addSquares(variances, slope);
        }
        return variances;
    }

    double coefficientVariance(int column) {
        double[] unit = new double[withField.length];
        unit[column] = 1;
        return Matrices.solved(factor, unit)[column];
    }

    public boolean hasField() {
        return field != null;
    }

    Observations data() {
        return data;
    }

    public double[] hyperparameters() {
        return hyperparameters.clone();
    }
}
