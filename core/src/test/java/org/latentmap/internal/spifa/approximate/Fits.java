package org.latentmap.internal.spifa.approximate;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.spifa.Spifa;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Survey;

/** Sampled fits of one factor, from which the approximate ones start. */
final class Fits {
    private Fits() {}

    /** It has cluster effects if households share places. */
    static SpifaFit of(Survey survey, int draws) {
        Clusters places = Clusters.of(null, survey.positions());
        FieldSpec field = FieldSpec.scaledTo(Places.unordered(survey.positions()));
        return Spifa.fit(
                places.sharing() > 0 ? survey.withClusters(places) : survey,
                ModelSpec.of(List.of(new FactorSpec("f", survey.names(), field, null))),
                FieldMethod.AUTO,
                new SamplerSettings(1, 1, 150, OptionalInt.of(draws), Double.POSITIVE_INFINITY, 1, Long.MAX_VALUE),
                Monitor.SILENT);
    }

    /** By item, then target: the expected answers under the sampled model. */
    static double[][] sampled(SpifaFit fit, Targets targets) {
        return means(predictor(fit).predict(targets));
    }

    /** The same with the items' own fields. */
    static double[][] withItemFields(SpifaFit fit, ItemFields fields, Targets targets) {
        int items = fit.survey().items().size();
        Predictor both = predictor(fit.thinned(10))
                .followedBy(fields.answers(IntStream.range(0, items).boxed().toList()));
        return Arrays.copyOfRange(means(both.predict(targets)), items, 2 * items);
    }

    private static Predictor predictor(SpifaFit fit) {
        return SpifaQuantities.predictor(
                fit,
                new Threshold(0, false, false),
                IntStream.range(0, fit.survey().items().size())
                        .mapToObj(item -> SpifaQuantities.item(fit, item))
                        .toList());
    }

    private static double[][] means(float[][][] surfaces) {
        return Arrays.stream(surfaces)
                .map(each -> each[Surface.MEAN.index()])
                .map(means -> IntStream.range(0, means.length)
                        .mapToDouble(i -> means[i])
                        .toArray())
                .toArray(double[][]::new);
    }

    static Targets targets(Survey survey) {
        return new Targets(
                survey.positions(),
                survey.covariates().isEmpty()
                        ? List.of()
                        : IntStream.range(0, survey.households())
                                .mapToObj(survey::designOf)
                                .toList());
    }

    static double rootMeanSquareDifference(double[][] a, double[][] b) {
        return Math.sqrt(IntStream.range(0, a.length)
                .boxed()
                .flatMapToDouble(j -> IntStream.range(0, a[j].length).mapToDouble(i -> Math.pow(a[j][i] - b[j][i], 2)))
                .average()
                .orElseThrow());
    }
}
