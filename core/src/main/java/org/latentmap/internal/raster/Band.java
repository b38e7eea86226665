package org.latentmap.internal.raster;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * One layer of a raster, with a value for each cell of a grid. It is read a row or less at a time, so it need not fit
 * in memory. Thread-safe.
 */
public interface Band {
    float NODATA = -9999;

    Grid grid();

    /** A band held in memory, row after row. */
    static Band of(Grid grid, float[] values) {
        return new Band() {
            @Override
            public Grid grid() {
                return grid;
            }

            @Override
            public float[] read(int row, int column, int count) {
                int start = row * grid.columns() + column;
                return Arrays.copyOfRange(values, start, start + count);
            }
        };
    }

    /** Returns {@code count} values, starting at this column. */
    float[] read(int row, int column, int count);

    default float[] row(int row) {
        return read(row, 0, grid().columns());
    }

    /** Summarises the values of all cells that are not {@link #NODATA}. */
    default DoubleSummaryStatistics statistics() {
        DoubleSummaryStatistics statistics = new DoubleSummaryStatistics();
        for (int row = 0; row < grid().rows(); row++) {
            for (float value : row(row)) {
                if (value != NODATA) {
                    statistics.accept(value);
                }
            }
        }
        return statistics;
    }
}
