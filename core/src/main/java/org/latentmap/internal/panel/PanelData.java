package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.space.Position;

/**
 * Variables by region and time.
 *
 * @param values at [time * variables + variable][region]: centred and standardised, and NaN where missing
 * @param centres of the regions; empty if they have no geometry
 * @param neighbours of each region
 */
public record PanelData(
        List<String> variables,
        List<String> regions,
        int times,
        double[][] values,
        List<Position> centres,
        int[][] neighbours) {
    /** A copy of the values with 0, their mean, for each missing one. */
    double[][] filled() {
        return Arrays.stream(values)
                .map(row -> Arrays.stream(row)
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The variables' mean products over all regions and times. */
    public DMatrixRMaj covariance() {
        int count = variables.size();
        double[][] filled = filled();
        DMatrixRMaj sum = new DMatrixRMaj(count, count);
        for (int t = 0; t < times; t++) {
            CommonOps_DDRM.addEquals(
                    sum,
                    1.0 / times / regions.size(),
                    new DMatrixRMaj(Matrices.gram(Arrays.copyOfRange(filled, t * count, (t + 1) * count))));
        }
        return sum;
    }

    /** The unit of d in the weights 1 / d: the median distance between neighbours. */
    public double unitMetres() {
        return Graph.of(neighbours).usualMetres(centres);
    }
}
