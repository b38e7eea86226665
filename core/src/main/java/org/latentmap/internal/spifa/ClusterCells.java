package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;
import org.latentmap.internal.survey.Clusters;

/**
 * The cluster effects' part of the {@link SinglePrecisionGradient}. A cell is the households of one cluster at one place, who
 * share the fields and the effect. Those are added up by cell, so a factor takes one scalar pass over the households in each
 * direction, as its field alone would. Serves one thread.
 */
final class ClusterCells {
    /** By cell; empty if the model has no field. */
    final int[] placeOf;

    /** By factor, then cell, and padded with zeros: the slopes in the fields' sum that the last {@link #pullBack} found. */
    final float[][] slopes;

    private final int[] cellOfHousehold;
    private final int[] clusterOf;

    /** By cell: its share of its cluster's households. */
    private final double[] shares;

    /** By column of the design, then cluster. */
    private final double[][] designMeans;

    private final double[] byCluster;

    ClusterCells(Structure structure) {

        boolean spatial = structure.spatial.length > 0;
        Clusters cells = Clusters.of(
                null,
                IntStream.range(0, structure.households)
                        .mapToObj(i -> List.of(structure.clusterOf[i], spatial ? structure.placeOf[i] : 0))
                        .toList());
        cellOfHousehold = cells.indices();
        clusterOf = new int[cells.count()];
        placeOf = new int[spatial ? clusterOf.length : 0];
        shares = new double[clusterOf.length];
        for (int i = 0; i < structure.households; i++) {
            int cell = cellOfHousehold[i];
            clusterOf[cell] = structure.clusterOf[i];
            shares[cell] += 1.0 / structure.clusterSizes[clusterOf[cell]];
            if (spatial) {
                placeOf[cell] = structure.placeOf[i];
            }
        }
        slopes = new float[structure.factors][Lanes.padded(clusterOf.length)];
        designMeans =
                Arrays.stream(structure.design).map(structure::clusterMeans).toArray(double[][]::new);
        byCluster = new double[structure.clusterSizes.length];
    }

    /**
     * Adds a factor's fields and cluster effects to its households' scores.
     *
     * @param from where the coordinates of its effects start in the position
     * @param fields by cell: the sum of the factor's fields; destroyed
     */
    void addTo(
            float[] scores,
            int factor,
            State state,
            ClusterCentring centring,
            double[] position,
            int from,
            float[] fields) {
        Arrays.fill(byCluster, 0);
        for (int cell = 0; cell < clusterOf.length; cell++) {
            byCluster[clusterOf[cell]] += shares[cell] * fields[cell];
        }
        for (int column = 0; column < designMeans.length; column++) {
            int effect = factor * designMeans.length + column;
            Vectors.addScaled(byCluster, state.effects[effect] * state.effectScale(effect), designMeans[column]);
        }
        centring.moveTo(state, byCluster);
        centring.decode(position, from, byCluster);
        for (int cell = 0; cell < clusterOf.length; cell++) {
            fields[cell] += (float) byCluster[clusterOf[cell]];
        }
        for (int i = 0; i < cellOfHousehold.length; i++) {
            scores[i] += fields[cellOfHousehold[i]];
        }
    }

    /** The chain rule through {@link #addTo}. It sets the factor's {@link #slopes}, and adds to those in its covariates' effects. */
    void pullBack(
            float[] scoreSlopes,
            int factor,
            ClusterCentring centring,
            ParameterGradient parameterSlopes,
            double[] gradient,
            int from) {
        float[] own = slopes[factor];
        Arrays.fill(own, 0);
        // A cell's households are usually in consecutive rows. Taking rows from both halves in turn lets two sums run
        // at once.
        int half = cellOfHousehold.length / 2;
        for (int i = 0; i < half; i++) {
            own[cellOfHousehold[i]] += scoreSlopes[i];
            own[cellOfHousehold[half + i]] += scoreSlopes[half + i];
        }
        for (int i = 2 * half; i < cellOfHousehold.length; i++) {
            own[cellOfHousehold[i]] += scoreSlopes[i];
        }
        Arrays.fill(byCluster, 0);
        for (int cell = 0; cell < clusterOf.length; cell++) {
            byCluster[clusterOf[cell]] += own[cell];
        }
        centring.pullBack(byCluster, parameterSlopes, gradient, from);
        for (int cell = 0; cell < clusterOf.length; cell++) {
            own[cell] += (float) (shares[cell] * byCluster[clusterOf[cell]]);
        }
        for (int column = 0; column < designMeans.length; column++) {
            parameterSlopes.effects[factor * designMeans.length + column] +=
                    Vectors.dot(byCluster, designMeans[column]);
        }
    }
}
