package org.latentmap.internal.regression;

import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * An independent normal observation of each row's value y, as the likelihood exp(linear y - precision y² / 2). In that form
 * a row with no observation has two zeros. It holds the sums that do not depend on the hyperparameters. Immutable.
 */
public final class Observations {
    final Design design;
    final double[] precisions;
    final double[] linear;

    /** By cluster: the sum of its precisions. */
    final double[] clusterPrecisions;

    /** By column, then cluster: the sum of precision times the column. */
    final double[][] clusterColumns;

    /** X' diag(precisions) X. */
    final double[][] gram;

    public Observations(Design design, double[] precisions, double[] linear) {
        this.design = design;
        this.precisions = precisions.clone();
        this.linear = linear.clone();
        double[][] columns = design.columns();
        clusterPrecisions = design.byCluster(precisions);
        clusterColumns = new double[columns.length][];
        gram = Matrices.zeros(columns.length, columns.length);
        for (int c = 0; c < columns.length; c++) {
            double[] weighted = product(precisions, columns[c]);
            clusterColumns[c] = design.byCluster(weighted);
            for (int d = 0; d <= c; d++) {
                gram[c][d] = Vectors.dot(weighted, columns[d]);
            }
        }
    }

    /** A new vector, the product entry by entry. */
    static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }
}
