package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;

/** A factor's sign is a convention, so the ranked quantities do not depend on it. */
class CalibrationTest {
    private static final int DRAWS = Calibration.RANKED_DRAWS * Calibration.THINNING;

    @ParameterizedTest
    @CsvSource({"DENSE, 25, 50", "VECCHIA, 60, 70"})
    void ranksAreUniform(FieldMethod method, int places, int households) {
        Calibration.check(
                "spifa THREE_FACTORS_" + method, seed -> ranks(SmallModel.MODEL, method, places, households, seed));
    }

    @Test
    void ranksAreUniformForMixedItemsCovariatesConstraintsAndASharedField() {
        Calibration.check("spifa MIXED", seed -> mixedRanks(false, seed));
    }

    @Test
    void ranksAreUniformForTheSameWithClustersThatCrossPlaces() {
        Calibration.check("spifa CLUSTERS_MIXED", seed -> mixedRanks(true, seed));
    }

    private static Map<String, Integer> mixedRanks(boolean clustered, int seed) {
        MixedModel mixed = new MixedModel(
                Places.distinct(Layouts.uniform(20, 1000, seed)).positions(),
                40,
                clustered,
                new SplittableRandom(-1 - seed));
        Draws draws = Spifa.fit(
                        mixed.survey, MixedModel.MODEL, FieldMethod.DENSE, Calibration.settings(seed), Monitor.SILENT)
                .draws();
        return Calibration.ranks(
                MixedModel.quantities(mixed.truth::get, clustered),
                DRAWS,
                iteration -> MixedModel.quantities(name -> draws.of(name)[0][iteration], clustered));
    }

    @Test
    void aWrongPriorIsCaught() {
        ModelSpec wrong =
                new ModelSpec(SmallModel.MODEL.factors(), Map.of("loading", new NormalPrior(0, 0.5)), 1.5, false);
        Map<String, Double> pValues = Calibration.pValues(seed -> ranks(wrong, FieldMethod.DENSE, 10, 20, seed), 100);
        assertThat(Collections.min(pValues.values())).isLessThan(Calibration.SIGNIFICANCE / pValues.size());
    }

    private static Map<String, Integer> ranks(
            ModelSpec model, FieldMethod method, int places, int households, int seed) {
        List<Position> layout =
                Places.distinct(Layouts.uniform(places, 1000, seed)).positions();
        SmallModel small = new SmallModel(layout, households, new SplittableRandom(-1 - seed));
        SpifaFit fit = Spifa.fit(small.survey, model, method, Calibration.settings(seed), Monitor.SILENT);
        return Calibration.ranks(
                quantities(trueValues(small)::get),
                DRAWS,
                iteration -> quantities(name -> name.startsWith("field[")
                        ? fit.fields()
                                .get(name.equals("field[a]") ? 0 : 1)
                                .get(iteration)
                                .values()[places - 1]
                        : fit.draws().of(name)[0][iteration]));
    }

    private static Map<String, Double> trueValues(SmallModel small) {
        Map<String, Double> values = new HashMap<>();
        List<String> names = List.of("a", "b", "c");
        for (int k = 0; k < 3; k++) {
            values.put("field_sd[" + names.get(k) + "]", small.truth.fieldSd()[k]);
            values.put("range[" + names.get(k) + "]", small.truth.rangeMetres()[k]);
            values.put("field[" + names.get(k) + "]", small.outcome.field()[k][small.places.size() - 1]);
            for (int j = 0; j < 7; j++) {
                values.put("easiness[q" + (j + 1) + "]", small.truth.easiness()[j]);
                values.put(
                        "loading[q" + (j + 1) + "," + names.get(k) + "]",
                        small.truth.loadings()[j][k]);
            }
            for (int l = 0; l < k; l++) {
                values.put(
                        "correlation[" + names.get(l) + "," + names.get(k) + "]",
                        small.truth.correlation()[k][l]);
            }
        }
        return values;
    }

    private static Map<String, Double> quantities(Function<String, Double> value) {
        List<List<String>> products = new ArrayList<>();
        List<String> earlierLeads = new ArrayList<>();
        IntStream.rangeClosed(1, 7).forEach(j -> products.add(List.of("easiness[q" + j + "]")));
        for (FactorSpec factor : SmallModel.MODEL.factors()) {
            String name = factor.name();
            String lead = Variables.loading(factor.items().get(0), name);
            factor.items().forEach(item -> products.add(List.of(lead, Variables.loading(item, name))));
            if (factor.field() != null) {
                products.add(List.of(Variables.fieldSd(name)));
                products.add(List.of(Variables.range(name)));
                products.add(List.of(lead, "field[" + name + "]"));
            }
            for (int l = 0; l < earlierLeads.size(); l++) {
                String other = SmallModel.MODEL.factors().get(l).name();
                products.add(List.of(earlierLeads.get(l), lead, Variables.correlation(other, name)));
            }
            earlierLeads.add(lead);
        }
        return products.stream()
                .collect(Collectors.toMap(
                        terms -> String.join(" x ", terms),
                        terms -> terms.stream().map(value).reduce(1.0, (x, y) -> x * y)));
    }
}
