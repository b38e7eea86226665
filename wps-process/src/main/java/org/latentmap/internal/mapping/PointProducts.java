package org.latentmap.internal.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Targets;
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
        PointPlan points = plan.points();
        if (points != null) {
            warnIfFarAway(
                    fit,
                    points.targets().positions(),
                    "of the points",
                    points.locations().crs(),
                    results);
        }
        add(
                points,
                fit.model().spatialFactors().stream().map(FactorSpec::name).toList(),
                Arrays.stream(plan.items())
                        .mapToObj(fit.survey().items()::get)
                        .map(item -> item.name() + "_" + SurfaceLook.answerLabel(item))
                        .toList(),
                targets -> plan.predictor(fit).predict(targets, plan.threads(), monitor),
                results);
    }

    /** The predictions are of the factors, and then of the answers, which have one column each. */
    static void add(
            @Nullable PointPlan points,
            List<String> factors,
            List<String> answers,
            Function<Targets, float[][][]> predict,
            Results results) {
        List<String> header = new ArrayList<>(List.of("x", "y"));
        factors.forEach(factor -> SURFACES.forEach(surface -> header.add(factor + "_" + surface.label())));
        header.addAll(answers);
        if (points == null) {
            results.output(PREDICTIONS, new Product.Document(out -> Csv.write(out, header, Stream.of())));
            return;
        }
        Locations locations = points.locations();
        float[][][] predicted = predict.apply(points.targets());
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
