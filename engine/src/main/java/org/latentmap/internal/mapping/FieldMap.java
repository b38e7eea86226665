package org.latentmap.internal.mapping;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.raster.SurfaceStore;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;

/** The cells and points at which the field of an index or items fit is predicted. */
public final class FieldMap {
    public static final List<Output> OUTPUTS =
            Lists.join(GridProducts.SURFACE_OUTPUTS, List.of(PointProducts.PREDICTIONS));

    private static final int GRID_DRAWS = 500;
    private static final int POINT_DRAWS = 2000;

    private final Arguments arguments;
    private final GridPlan grid;
    private final @Nullable PointPlan points;

    /** Checks the inputs, so that it can be made before any sampling. */
    public FieldMap(Arguments arguments, Locations sites, Consumer<String> warn) {
        this.arguments = arguments;
        grid = GridPlan.of(arguments, sites, sites.locatedRows(), warn);
        points = arguments.has(PredictInputs.AT)
                ? PointPlan.of(
                        arguments,
                        sites.crs(),
                        List.of(),
                        null,
                        arguments.operation().name().equals("predict"),
                        warn)
                : null;
    }

    /** The rasters and the table that maps of these names will give. */
    public static List<String> files(Arguments arguments, List<String> names) {
        return Lists.join(
                GridProducts.files(names),
                arguments.has(PredictInputs.AT) ? List.of(PointProducts.PREDICTIONS.file()) : List.of());
    }

    public GridPlan grid() {
        return grid;
    }

    /** The predictor, from so many draws at most, has a quantity for each name. */
    public void add(
            List<String> names,
            IntFunction<Predictor> predictor,
            SurfaceLook look,
            MapView.Drawing drawing,
            Results results,
            Monitor monitor) {
        int threads = SamplingInputs.threads(arguments);
        PointProducts.add(
                points,
                names,
                List.of(),
                targets -> predictor.apply(POINT_DRAWS).predict(targets, threads, monitor.stage(0, 0.1)),
                results);
        Predictor forGrid = predictor.apply(GRID_DRAWS);
        SurfaceStore store = grid.prediction().run(forGrid, null, threads, monitor.stage(0.1, 1));
        results.onClose(store::close);
        new GridProducts(names, look, forGrid, grid, store).add(HotspotLayer.level(arguments), results, drawing);
    }
}
