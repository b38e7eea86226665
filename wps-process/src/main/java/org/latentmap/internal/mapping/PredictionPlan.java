package org.latentmap.internal.mapping;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.fitting.FitInputs;
import org.latentmap.internal.fitting.SamplingInputs;
import org.latentmap.internal.fitting.SavedFit;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.raster.SurfaceStore;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.table.LocationReader;
import org.latentmap.internal.table.Table;

/** Where and what to predict, checked before any sampling so that a slip costs no waiting. */
public record PredictionPlan(
        Arguments arguments,
        @Nullable GridPlan grid,
        @Nullable Locations points) {
    /** A grid has many cells, and few of them lie right beside a surveyed place, where more draws would tell. */
    private static final int GRID_DRAWS = 500;

    /**
     * Checks the inputs.
     *
     * @param rows those of the survey that the fit uses
     * @param ownOptions whether crs, x and y are meant for the points to predict at, and not for the survey
     */
    public static PredictionPlan of(
            Arguments arguments, Locations survey, int[] rows, boolean withGrid, boolean ownOptions, Results results) {
        GridPlan grid = withGrid ? GridPlan.of(arguments, survey, rows, results::warn) : null;
        Locations points = arguments
                .find(PredictInputs.AT)
                .map(table -> points(arguments, table, survey, ownOptions, results))
                .orElse(null);
        return new PredictionPlan(arguments, grid, points);
    }

    private static Locations points(
            Arguments arguments, Table table, Locations survey, boolean ownOptions, Results results) {
        Predicate<String> applies = column -> ownOptions || table.find(column).isPresent();
        Locations points = new LocationReader(
                        arguments.find(FitInputs.X).filter(applies).orElse(null),
                        arguments.find(FitInputs.Y).filter(applies).orElse(null),
                        arguments.find(FitInputs.CRS).filter(crs -> ownOptions).orElse(null),
                        survey.crs(),
                        FitInputs.missingValues(arguments))
                .read(table);
        table.warnings().forEach(results::warn);
        int[] located = points.locatedRows();
        if (located.length == 0) {
            throw new BadInputException(table.name() + " has no points to predict at. Check the file and its layer.");
        }
        if (located.length < table.size()) {
            List<Integer> blank = IntStream.range(0, table.size())
                    .filter(row -> !points.has(row))
                    .mapToObj(row -> row + 1)
                    .toList();
            results.warn("The predictions are empty for " + Words.count(blank.size(), "row") + " of " + table.name()
                    + " with no coordinates (" + Words.some(blank) + ").");
        }
        return points;
    }

    public double threshold() {
        return arguments.get(PredictInputs.THRESHOLD);
    }

    public double hotspotLevel() {
        return arguments.get(PredictInputs.HOTSPOT_LEVEL);
    }

    public boolean householdNoise() {
        return arguments.get(PredictInputs.HOUSEHOLD_NOISE);
    }

    /** Adds every product, and returns what the report's map should show of them. */
    public Maps run(SavedFit saved, Results results, Monitor monitor) {
        SpifaFit fit = saved.fit();
        Predictor predictor = new Predictor(fit, threshold(), householdNoise());
        int threads = SamplingInputs.threads(arguments);
        fit.model().factors().stream()
                .filter(factor -> factor.field() == null)
                .forEach(factor ->
                        results.warn("Factor " + Words.quote(factor.name()) + " has no field, and so no map."));
        double share = grid == null ? 1 : points == null ? 0 : 0.2;
        PointProducts.add(fit, predictor, points, threads, results, monitor.stage(0, share));
        if (grid == null) {
            return Maps.NONE;
        }
        SurfaceStore store = grid.prediction()
                .run(
                        new Predictor(fit.thinned(GRID_DRAWS), threshold(), householdNoise()),
                        threads,
                        monitor.stage(share, 1));
        results.onClose(store::close);
        return new GridProducts(fit, this, grid, store).add(results);
    }

    /** The rasters and hotspots of a run. */
    public record Maps(List<MapView.Layer> layers, List<Hotspot> hotspots) {
        public static final Maps NONE = new Maps(List.of(), List.of());
    }
}
