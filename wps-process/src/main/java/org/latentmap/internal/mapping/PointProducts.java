package org.latentmap.internal.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.table.Csv;

/** Predictions at the user's points, in their order. */
public final class PointProducts {
    public static final Output PREDICTIONS =
            new Output("predictions", Output.Format.CSV, "Predictions at the points, if any were given");

    private static final List<Surface> SURFACES = List.of(Surface.MEAN, Surface.SD, Surface.EXCEEDANCE);

    /** Beyond this many ranges, the correlation with the nearest surveyed place is below 1%. */
    private static final double UNINFORMED = 5;

    private PointProducts() {}

    static void add(
            SpifaFit fit,
            Predictor predictor,
            @Nullable Locations points,
            int threads,
            Results results,
            Monitor monitor) {
        List<String> header = new ArrayList<>(List.of("x", "y"));
        fit.model()
                .spatialFactors()
                .forEach(factor -> SURFACES.forEach(surface -> header.add(factor.name() + "_" + surface.label())));
        if (points == null) {
            results.output(PREDICTIONS, new Product.Document(out -> Csv.write(out, header, Stream.of())));
            return;
        }
        int[] located = points.locatedRows();
        List<Position> targets = points.positions(located);
        warnIfFarAway(fit, targets, points.crs(), results);
        float[][][] predicted = predictor.predict(targets, threads, monitor);
        IntFunction<List<Number>> cells = row -> {
            int target = Arrays.binarySearch(located, row);
            List<Number> values = new ArrayList<>(List.of(points.x()[row], points.y()[row]));
            for (float[][] factor : predicted) {
                SURFACES.forEach(surface -> values.add(target < 0 ? Float.NaN : factor[surface.index()][target]));
            }
            return values;
        };
        results.document(
                PREDICTIONS,
                new Product.Document(out -> Csv.write(
                        out, header, IntStream.range(0, points.x().length).mapToObj(cells))));
    }

    private static void warnIfFarAway(SpifaFit fit, List<Position> targets, Crs crs, Results results) {
        Places places = fit.places();
        double reach = Math.max(
                places.radiusMetres(),
                UNINFORMED
                        * IntStream.range(0, fit.fields().size())
                                .mapToDouble(fit::medianRangeMetres)
                                .max()
                                .orElseThrow());
        long far = targets.stream()
                .filter(target -> target.metresTo(places.get(places.nearest(target, 1, places.size())[0])) > reach)
                .count();
        if (far > 0) {
            results.warn("More than " + Words.distance(reach) + " from the survey, where the prediction is only the"
                    + " prior: " + Words.count(far, "point") + " of " + targets.size() + ". They were read in "
                    + crs.name() + "; check that this is their CRS.");
        }
    }
}
