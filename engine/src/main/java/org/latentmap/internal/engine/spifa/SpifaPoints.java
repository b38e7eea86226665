package org.latentmap.internal.engine.spifa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.mapping.PointPlan;
import org.latentmap.internal.mapping.PointProducts;
import org.latentmap.internal.mapping.SurfaceLook;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.model.FactorSpec;

/** A survey's predictions at the user's points. */
final class SpifaPoints {
    /** Beyond this many ranges, the correlation with the nearest surveyed place is below 1%. */
    private static final double UNINFORMED = 5;

    private SpifaPoints() {}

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
        PointProducts.add(
                points,
                fit.model().spatialFactors().stream().map(FactorSpec::name).toList(),
                Arrays.stream(plan.items())
                        .mapToObj(fit.survey().items()::get)
                        .map(item -> item.name() + "_" + SurfaceLook.answerLabel(item))
                        .toList(),
                targets -> plan.predictor(fit).predict(targets, plan.threads(), monitor),
                results);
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
