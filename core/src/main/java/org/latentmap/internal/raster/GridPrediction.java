package org.latentmap.internal.raster;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Position;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;

/** Predicts a grid tile by tile. A tile depends on the fit and its own cells alone. */
public final class GridPrediction {
    private static final int TILE = 64;

    private final Grid grid;
    private final Ground ground;
    private final IndexedPointInAreaLocator mask;

    /** A cell is predicted if its centre lies in the mask, which is polygons in the grid's CRS. */
    public GridPrediction(Grid grid, Ground ground, Geometry mask) {
        this.grid = grid;
        this.ground = ground;
        this.mask = new IndexedPointInAreaLocator(mask);
    }

    public Grid grid() {
        return grid;
    }

    public boolean hasAnyCell() {
        for (int row = 0; row < grid.rows(); row++) {
            for (int column = 0; column < grid.columns(); column++) {
                if (centre(row, column).isPresent()) {
                    return true;
                }
            }
        }
        return false;
    }

    private Optional<Position> centre(int row, int column) {
        Coordinate centre = new Coordinate(grid.centreX(column), grid.centreY(row));
        return mask.locate(centre) == Location.EXTERIOR ? Optional.empty() : ground.at(centre.x, centre.y);
    }

    /** The caller closes the result. */
    public SurfaceStore run(Predictor predictor, int threads, Monitor monitor) {
        int across = (grid.columns() + TILE - 1) / TILE;
        int tiles = across * ((grid.rows() + TILE - 1) / TILE);
        SurfaceStore store = new SurfaceStore(grid);
        try (Workers workers = new Workers(threads)) {
            workers.run(
                    tiles,
                    tile -> predictTile(predictor, tile / across * TILE, tile % across * TILE, store),
                    done -> monitor.progress("Predicting", (double) done / tiles));
        } catch (RuntimeException e) {
            store.close();
            throw e;
        }
        return store;
    }

    private void predictTile(Predictor predictor, int top, int left, SurfaceStore store) {
        int width = Math.min(TILE, grid.columns() - left);
        int height = Math.min(TILE, grid.rows() - top);
        List<Position> targets = new ArrayList<>();
        int[] cellOf = new int[width * height];
        for (int cell = 0; cell < cellOf.length; cell++) {
            cellOf[targets.size()] = cell;
            centre(top + cell / width, left + cell % width).ifPresent(targets::add);
        }
        float[][][] predicted = predictor.predict(targets);
        float[] tile = new float[width * height];
        Arrays.fill(tile, Band.NODATA);
        for (int factor = 0; factor < predicted.length; factor++) {
            for (Surface surface : Surface.values()) {
                for (int target = 0; target < targets.size(); target++) {
                    tile[cellOf[target]] = predicted[factor][surface.index()][target];
                }
                for (int row = 0; row < height; row++) {
                    store.write(factor, surface, top + row, left, FloatBuffer.wrap(tile, row * width, width));
                }
            }
        }
    }
}
