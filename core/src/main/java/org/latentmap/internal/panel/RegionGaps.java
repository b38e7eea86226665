package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The distribution of all of a region's gaps at once, with the factors integrated out. If its series has residuals r and
 * precision w P, a change d in the gaps has the density exp(-w (d'P d / 2 + d'P r)). Only the gaps' rows of P are formed.
 */
final class RegionGaps {
    private final int[][] gaps;

    /** The rows in which any region has a gap, in order, and those rows of P. */
    private final int[] rows;

    private final double[][] rowsOfPrecision;

    RegionGaps(PanelData data, Smoother smoother) {
        gaps = data.gaps();
        rows = Arrays.stream(gaps)
                .flatMapToInt(Arrays::stream)
                .distinct()
                .sorted()
                .toArray();
        double[][] units = Matrices.zeros(data.values().length, rows.length);
        IntStream.range(0, rows.length).forEach(index -> units[rows[index]][index] = 1);
        rowsOfPrecision = Matrices.transposed(smoother.precisionTimes(units));
    }

    /** The regions that have any. */
    int[] regions() {
        return IntStream.range(0, gaps.length)
                .filter(region -> gaps[region].length > 0)
                .toArray();
    }

    /** A new matrix: the gaps' block of P. */
    DMatrixRMaj precision(int region) {
        return new DMatrixRMaj(Arrays.stream(gaps[region])
                .mapToObj(row -> Vectors.select(rowOfPrecision(row), gaps[region]))
                .toArray(double[][]::new));
    }

    /** The gaps' entries of -P r. */
    double[] pull(int region, double[] residuals) {
        return Arrays.stream(gaps[region])
                .mapToDouble(row -> -Vectors.dot(rowOfPrecision(row), residuals))
                .toArray();
    }

    private double[] rowOfPrecision(int row) {
        return rowsOfPrecision[Arrays.binarySearch(rows, row)];
    }

    /** Adds a change to the region's gaps, in values that are laid out as the data. */
    void add(int region, double[] change, double[][] values) {
        for (int gap = 0; gap < change.length; gap++) {
            values[gaps[region][gap]][region] += change[gap];
        }
    }
}
