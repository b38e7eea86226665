package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.field.Correlations;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.simulation.SurveySimulator;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

/**
 * A draw from the prior of one factor with four binary items, made by other means than the sampler's. The model reports
 * on the standardised scale, as it does by default.
 */
final class OneFactorModel {
    private static final List<String> ITEMS = Surveys.items(1, 2, 3, 4);
    private static final NormalPrior LOADING = new NormalPrior(1, 0.4);

    final ModelSpec model;
    final Survey survey;

    private final Map<String, Double> truth = new HashMap<>();
    private final double[] field;
    private final double[] clusterEffects;

    /**
     * @param spec null for no field
     * @param clusterSd the prior of the sd of an effect for each place; null for none
     * @param places in the structure's order
     * @param placeOf by household. The places must first appear in their order.
     */
    OneFactorModel(
            FieldSpec spec, LogNormalPrior clusterSd, List<Position> places, int[] placeOf, RandomGenerator random) {
        int households = placeOf.length;
        model = new ModelSpec(
                List.of(new FactorSpec("a", ITEMS, spec, null)),
                List.of(),
                Map.of("loading", LOADING),
                clusterSd == null ? Map.of() : Map.of("cluster_sd", clusterSd),
                Map.of(),
                1.5,
                true);
        double sd = spec == null ? 0 : Calibration.draw(spec.sd(), random);
        double tau = clusterSd == null ? 0 : Calibration.draw(clusterSd, random);
        double factorSd = Math.hypot(Math.hypot(1, sd), tau);
        clusterEffects = clusterSd == null ? new double[places.size()] : Vectors.gaussian(places.size(), random);
        if (clusterSd != null) {
            truth.put(Variables.clusterSd("a"), tau / factorSd);
        }
        if (spec == null) {
            field = new double[places.size()];
        } else {
            double range = Calibration.draw(spec.range(), random);
            field = Calibration.normal(Correlations.among(spec.kernel(), places, range), random);
            truth.putAll(Map.of(Variables.fieldSd("a"), sd / factorSd, Variables.range("a"), range));
        }
        double[] scores = IntStream.range(0, households)
                .mapToDouble(i -> sd * field[placeOf[i]] + tau * clusterEffects[placeOf[i]] + random.nextGaussian())
                .toArray();
        Vectors.scale(field, sd / factorSd);
        Vectors.scale(clusterEffects, tau / factorSd);
        boolean[][] answers = new boolean[ITEMS.size()][households];
        for (int j = 0; j < answers.length; j++) {
            double easiness = random.nextGaussian();
            double loading = random.nextGaussian(LOADING.mean(), LOADING.sd());
            truth.put(Variables.easiness(ITEMS.get(j)), easiness);
            truth.put(Variables.loading(ITEMS.get(j), "a"), loading * factorSd);
            for (int i = 0; i < households; i++) {
                answers[j][i] = easiness + loading * scores[i] + random.nextGaussian() > 0;
            }
        }
        Survey plain = Surveys.of(
                new SurveySimulator.Outcome(new double[][] {field}, new double[][] {scores}, answers),
                Arrays.stream(placeOf).mapToObj(places::get).toList());
        survey = clusterSd == null ? plain : plain.withClusters(new Clusters(null, placeOf));
    }

    /** Of the true values among the draws of a fit with one chain. */
    Map<String, Integer> ranks(SpifaFit fit) {
        return Calibration.ranks(
                quantities(truth::get, () -> field, () -> clusterEffects),
                fit.draws().of(Variables.easiness(ITEMS.get(0)))[0].length,
                iteration -> quantities(
                        name -> fit.draws().of(name)[0][iteration],
                        () -> values(fit.fields().get(0).get(iteration)),
                        () -> values(fit.clusterEffects().get(0).get(iteration))));
    }

    private static double[] values(FieldDraw draw) {
        return IntStream.range(0, draw.values().length)
                .mapToDouble(place -> draw.values()[place])
                .toArray();
    }

    /** A factor's sign is a convention, so what has that sign is multiplied by the sign of the loadings' sum. */
    private Map<String, Double> quantities(
            ToDoubleFunction<String> value, Supplier<double[]> fieldValues, Supplier<double[]> clusterValues) {
        double sign = Math.signum(ITEMS.stream()
                .map(item -> Variables.loading(item, "a"))
                .mapToDouble(value)
                .sum());
        Map<String, Double> quantities = new HashMap<>();
        truth.keySet()
                .forEach(name ->
                        quantities.put(name, (name.startsWith("loading") ? sign : 1) * value.applyAsDouble(name)));
        if (!model.fields().isEmpty()) {
            double[] values = fieldValues.get();
            quantities.put("field at the first place", sign * values[0]);
            quantities.put("field at the last place", sign * values[values.length - 1]);
            quantities.put("field's mean", sign * Vectors.mean(values));
            quantities.put("field's variance", Vectors.variance(values));
        }
        if (survey.clusters().isPresent()) {
            double[] values = clusterValues.get();
            quantities.put("first cluster's effect", sign * values[0]);
            quantities.put("last cluster's effect", sign * values[values.length - 1]);
            quantities.put("cluster effects' mean", sign * Vectors.mean(values));
            if (!model.fields().isEmpty()) {
                quantities.put(
                        "first cluster's effect plus field",
                        sign * (values[0] + fieldValues.get()[0]));
            }
        }
        return quantities;
    }
}
