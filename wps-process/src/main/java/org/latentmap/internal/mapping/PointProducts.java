package org.latentmap.internal.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.model.FactorSpec;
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

    static void add(SpifaFit fit, PredictionPlan plan, Results results, Monitor monitor) {
        List<String> header = new ArrayList<>(List.of("x", "y"));
        List<FactorSpec> factors = fit.model().spatialFactors();
        factors.forEach(factor -> SURFACES.forEach(surface -> header.add(factor.name() + "_" + surface.label())));
        Arrays.stream(plan.items())
                .mapToObj(fit.survey().items()::get)
                .forEach(item -> header.add(item.name() + "_" + SurfaceLook.answerLabel(item)));
        PointPlan points = plan.points();
        if (points == null) {
            results.output(PREDICTIONS, new Product.Document(out -> Csv.write(out, header, Stream.of())));
            return;
        }
        Locations locations = points.locations();
        warnIfFarAway(fit, points.targets().positions(), "of the points", locations.crs(), results);
        float[][][] predicted = plan.predictor(fit).predict(points.targets(), plan.threads(), monitor);
        IntFunction<List<Number>> cells = row -> {
            int target = Arrays.binarySearch(points.rows(), row);
            List<Number> values =
                    new ArrayList<>(List.of(locations.x()[row], locations.y()[row]));
            for (int q = 0; q < predicted.length; q++) {
                for (Surface surface : q < factors.size() ? SURFACES : List.of(Surface.MEAN)) {
                    values.add(target < 0 ? Float.NaN : predicted[q][surface.index()][target]);
                }
            }
            return values;
        };
        results.document(
                PREDICTIONS,
                new Product.Document(out -> Csv.write(
                        out, header, IntStream.range(0, locations.x().length).mapToObj(cells))));
    }

    static void warnIfFarAway(SpifaFit fit, List<Position> targets, String what, Crs crs, Results results) {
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
            results.warn(
                    "More than " + Words.distance(reach) + " from the survey, where the prediction is only the prior: "
                            + Words.digits(100.0 * (double) far / targets.size(), 2) + "% " + what
                            + ". The layer was read in " + crs.name() + "; check that this is its CRS.");
        }
    }
}
