package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.model.ModelSpec;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/**
 * Simulation-based calibration (Talts et al. 2018): over surveys simulated from the prior, a true value's rank among the
 * posterior draws is uniform. A factor's sign is a convention, so the ranked quantities do not depend on it. Pass
 * -Dcalibration.replicates=N for a longer run.
 */
class CalibrationTest {
    private static final int REPLICATES = Integer.getInteger("calibration.replicates", 200);
    private static final int RANKED_DRAWS = 49;
    private static final int THINNING = 4;
    private static final int BINS = 10;

    /** For all of a run's quantities together. */
    private static final double SIGNIFICANCE = 0.01;

    @ParameterizedTest
    @CsvSource({"DENSE, 25, 50", "VECCHIA, 60, 70"})
    void ranksAreUniform(FieldMethod method, int places, int households) {
        check(method.name(), pValues(seed -> ranks(SmallModel.MODEL, method, places, households, seed), REPLICATES));
    }

    @Test
    void ranksAreUniformForMixedItemsCovariatesConstraintsAndASharedField() {
        check("MIXED", pValues(CalibrationTest::mixedRanks, REPLICATES));
    }

    private static Map<String, Integer> mixedRanks(int seed) {
        MixedModel mixed = new MixedModel(
                Places.distinct(Layouts.uniform(20, 1000, seed)).positions(), 40, new SplittableRandom(-1 - seed));
        Draws draws = Spifa.fit(mixed.survey, MixedModel.MODEL, FieldMethod.DENSE, settings(seed), Monitor.SILENT)
                .draws();
        return ranks(
                MixedModel.quantities(mixed.truth::get),
                iteration -> MixedModel.quantities(name -> draws.of(name)[0][iteration]));
    }

    private static SamplerSettings settings(int seed) {
        return new SamplerSettings(seed, 1, 150, OptionalInt.of(RANKED_DRAWS * THINNING), Double.POSITIVE_INFINITY, 1);
    }

    private static Map<String, Integer> ranks(Map<String, Double> truth, IntFunction<Map<String, Double>> drawn) {
        Map<String, Integer> ranks = new TreeMap<>();
        for (int draw = 0; draw < RANKED_DRAWS; draw++) {
            drawn.apply(draw * THINNING)
                    .forEach((name, value) -> ranks.merge(name, value < truth.get(name) ? 1 : 0, Integer::sum));
        }
        return ranks;
    }

    private static void check(String method, Map<String, Double> pValues) {
        System.out.printf(
                "%s: %d replicates, %d quantities, smallest p: %s%n",
                method, REPLICATES, pValues.size(), Collections.min(pValues.entrySet(), Map.Entry.comparingByValue()));
        assertThat(pValues)
                .allSatisfy((name, p) -> assertThat(p).as(name).isGreaterThan(SIGNIFICANCE / pValues.size()));
    }

    @Test
    void aWrongPriorIsCaught() {
        ModelSpec wrong =
                new ModelSpec(SmallModel.MODEL.factors(), Map.of("loading", new NormalPrior(0, 0.5)), 1.5, false);
        Map<String, Double> pValues = pValues(seed -> ranks(wrong, FieldMethod.DENSE, 10, 20, seed), 100);
        assertThat(Collections.min(pValues.values())).isLessThan(SIGNIFICANCE / pValues.size());
    }

    private static Map<String, Double> pValues(IntFunction<Map<String, Integer>> ranksOf, int replicates) {
        List<Map<String, Integer>> ranks =
                IntStream.range(0, replicates).parallel().mapToObj(ranksOf).toList();
        Map<String, Double> pValues = new TreeMap<>();
        for (String name : ranks.get(0).keySet()) {
            int[] counts = new int[BINS];
            ranks.forEach(replicate -> counts[replicate.get(name) * BINS / (RANKED_DRAWS + 1)]++);
            double expected = (double) replicates / BINS;
            double chiSquared = Arrays.stream(counts)
                    .mapToDouble(count -> Math.pow(count - expected, 2) / expected)
                    .sum();
            pValues.put(name, ChiSquaredDistribution.of(BINS - 1).survivalProbability(chiSquared));
        }
        return pValues;
    }

    private static Map<String, Integer> ranks(
            ModelSpec model, FieldMethod method, int places, int households, int seed) {
        List<Position> layout =
                Places.distinct(Layouts.uniform(places, 1000, seed)).positions();
        SmallModel small = new SmallModel(layout, households, new SplittableRandom(-1 - seed));
        SpifaFit fit = Spifa.fit(small.survey, model, method, settings(seed), Monitor.SILENT);
        return ranks(
                quantities(trueValues(small)::get),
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
