package org.latentmap.internal.folder;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Reprojection;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.run.Workers;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Takes the bands of one grid to another CRS by nearest neighbour, so that no new values arise. The cells are
 * transformed once, for all bands. Thread-safe.
 */
final class RasterWarp {
    /** A finer grid is thinned to this, since a warped band is held whole in memory. */
    private static final double MAX_CELLS = 16e6;

    private static final int OUTSIDE = -1;

    private final Grid source;
    private final Crs from;
    private final Crs to;
    private final Grid target;
    private int @Nullable [] sourceCells;

    RasterWarp(Grid source, Crs from, Crs to) {
        this.source = source;
        this.from = from;
        this.to = to;
        double cells = (double) source.columns() * source.rows();
        if (from.equals(to) && cells <= MAX_CELLS) {
            target = source;
        } else {
            Envelope extent = Reprojection.shape(new GeometryFactory().toGeometry(source.extent()), from, to, "map")
                    .getEnvelopeInternal();
            // Twice as many cells, so that hardly any is lost where the grid turns.
            target = Grid.covering(extent, Math.sqrt(extent.getArea() / Math.min(2 * cells, MAX_CELLS)));
        }
    }

    boolean isIdentity() {
        return from.equals(to) && target.equals(source);
    }

    Band apply(Band band) {
        if (isIdentity()) {
            return band;
        }
        int[] cells = sourceCells();
        float[] values = new float[cells.length];
        Arrays.fill(values, Band.NODATA);
        // A target row crosses much the same source rows as the one before it, so only those are kept.
        Map<Integer, float[]> crossed = new HashMap<>();
        for (int row = 0; row < target.rows(); row++) {
            Workers.stopIfCancelled();
            Map<Integer, float[]> before = crossed;
            crossed = new HashMap<>();
            for (int cell = row * target.columns(); cell < (row + 1) * target.columns(); cell++) {
                if (cells[cell] != OUTSIDE) {
                    float[] sourceRow = crossed.computeIfAbsent(
                            cells[cell] / source.columns(), index -> before.computeIfAbsent(index, band::row));
                    values[cell] = sourceRow[cells[cell] % source.columns()];
                }
            }
        }
        return Band.of(target, values);
    }

    /** For each target cell, the source cell under its centre. Both are counted row after row. */
    private synchronized int[] sourceCells() {
        if (sourceCells == null) {
            int[] cells = new int[target.columns() * target.rows()];
            for (int row = 0; row < target.rows(); row++) {
                Workers.stopIfCancelled();
                for (int column = 0; column < target.columns(); column++) {
                    Coordinate centre = new Coordinate(target.centreX(column), target.centreY(row));
                    cells[row * target.columns() + column] =
                            from.from(to, centre).map(this::sourceCell).orElse(OUTSIDE);
                }
            }
            sourceCells = cells;
        }
        return sourceCells;
    }

    private int sourceCell(Coordinate at) {
        double column = (at.x - source.left()) / source.cell();
        double row = (source.top() - at.y) / source.cell();
        boolean inside = column >= 0 && column < source.columns() && row >= 0 && row < source.rows();
        return inside ? ((int) row) * source.columns() + (int) column : OUTSIDE;
    }
}
