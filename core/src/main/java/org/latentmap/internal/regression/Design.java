package org.latentmap.internal.regression;

import java.util.Arrays;
import org.latentmap.internal.field.NeighbourGraph;
import org.latentmap.internal.field.SparseNormal;
import org.latentmap.internal.numeric.Vectors;

/**
 * The terms of a regression, whose value at a row is x'beta + field[place] + effect[cluster]. Each cluster lies at one place.
 *
 * <p>The terms' <em>hyperparameters</em> are one array of logarithms: the field's sd and range, the clusters' sd, and the sd
 * of each group of coefficients. Those of a term that is left out are there too, and have no effect.
 *
 * @param clusterOf by row
 * @param placeOf by cluster
 * @param columns by column, then row; the first is the intercept
 * @param groupOf by column: the group whose sd its coefficient has; it is not read for the intercept
 */
public record Design(
        NeighbourGraph graph,
        int[] clusterOf,
        int[] placeOf,
        double[][] columns,
        int[] groupOf,
        boolean hasField,
        boolean hasClusterEffects) {
    public static final int FIELD_SD = 0;
    public static final int RANGE = 1;
    public static final int CLUSTER_SD = 2;
    public static final int FIRST_GROUP_SD = 3;

    private static final double INTERCEPT_SD = 3;

    /** Whatever the priors say, the equations can be solved accurately only within these sds and ranges. */
    public static double[] bounded(double[] hyperparameters) {
        double[] bounded = new double[hyperparameters.length];
        Arrays.setAll(
                bounded, k -> Math.max(Math.log(1e-3), Math.min(Math.log(k == RANGE ? 1e8 : 30), hyperparameters[k])));
        return bounded;
    }

    public int rows() {
        return clusterOf.length;
    }

    double coefficientSd(int column, double[] hyperparameters) {
        return column == 0 ? INTERCEPT_SD : Math.exp(hyperparameters[FIRST_GROUP_SD + groupOf[column]]);
    }

    SparseNormal field(double[] hyperparameters) {
        return graph.prior(Math.exp(hyperparameters[FIELD_SD]), Math.exp(hyperparameters[RANGE]));
    }

    /** The sums of the rows' values within each cluster. */
    double[] byCluster(double[] byRow) {
        return summed(byRow, clusterOf, placeOf.length);
    }

    /** The sums of the clusters' values at each place. */
    double[] byPlace(double[] byCluster) {
        return summed(byCluster, placeOf, graph.size());
    }

    private static double[] summed(double[] values, int[] groups, int count) {
        double[] sums = new double[count];
        for (int i = 0; i < values.length; i++) {
            sums[groups[i]] += values[i];
        }
        return sums;
    }

    /** Each row's value of something that is given by place. */
    double[] atRows(double[] byPlace) {
        return Vectors.select(Vectors.select(byPlace, placeOf), clusterOf);
    }
}
