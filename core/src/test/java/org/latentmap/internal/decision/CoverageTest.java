package org.latentmap.internal.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.diagnostics.Estimate;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.simulation.SurveySimulator;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.Spifa;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Surveys;

/** Over surveys simulated from the prior, stated probabilities must come true. The field is exact on all points at once. */
@Tag("long")
class CoverageTest {
    private static final int REPLICATES = Integer.getInteger("calibration.replicates", 200) * 2;
    private static final int PLACES = 50;
    private static final int SIDE = 14;
    private static final Threshold THRESHOLD = Threshold.above(-0.2);
    private static final List<Position> CELLS = IntStream.range(0, SIDE * SIDE)
            .mapToObj(
                    i -> new Position((i % SIDE + 0.5) * 1000 / SIDE, (Math.floorDiv(i, SIDE) + 0.5) * 1000 / SIDE, 0))
            .toList();
    private static final int[] QUARTER = CELLS.stream()
            .mapToInt(cell -> (cell.x() < 500 ? 0 : 1) + (cell.y() < 500 ? 0 : 2))
            .toArray();
    private static final ModelSpec MODEL = new ModelSpec(
            List.of(new FactorSpec(
                    "f",
                    Surveys.items(1, 2, 3, 4),
                    new FieldSpec(Kernel.EXPONENTIAL, new LogNormalPrior(400, 0.5), new LogNormalPrior(1.5, 0.3)),
                    null)),
            Map.of("loading", new NormalPrior(1.2, 0.25), "easiness", new NormalPrior(0, 0.3)),
            1.5,
            false);

    @Test
    void intervalsCoverAndExcursionSetsHold() {
        List<double[]> outcomes = IntStream.range(0, REPLICATES)
                .parallel()
                .mapToObj(CoverageTest::replicate)
                .toList();
        double[] rates = IntStream.range(0, 7)
                .mapToDouble(k ->
                        outcomes.stream().mapToDouble(each -> each[k]).average().orElseThrow())
                .toArray();
        System.out.printf(
                "%d replicates: cells %.3f, areas %.3f, shares %.3f; excursion sets at 0.8 hold %.3f and have %.0f%% of the cells, and"
                        + " the cells above 0.8 one by one hold %.3f; joint draws' sd over kriging's %.3f%n",
                REPLICATES, rates[0], rates[1], rates[2], rates[3], 100 * rates[4], rates[5], rates[6]);
        assertThat(Arrays.stream(rates, 0, 3)).allMatch(rate -> rate > 0.92 && rate < 0.98);
        // An empty set always holds, so the rate may be a little above 0.8. Three standard errors are 0.06.
        assertThat(rates[3]).isBetween(0.74, 0.9);
        assertThat(rates[4]).isGreaterThan(0.1);
        assertThat(rates[5]).isLessThan(0.5);
        assertThat(rates[6]).isCloseTo(1, within(0.02));
    }

    private static double[] replicate(int seed) {
        RandomGenerator random = new SplittableRandom(seed).split();
        List<Position> places = Layouts.uniform(PLACES, 1000, seed);
        int[] placeOf = IntStream.range(0, 2 * PLACES).map(i -> i % PLACES).toArray();
        SurveySimulator.Outcome outcome = new SurveySimulator(
                        DoubleStream.generate(() -> random.nextGaussian(0, 0.3))
                                .limit(4)
                                .toArray(),
                        Stream.generate(() -> new double[] {random.nextGaussian(1.2, 0.25)})
                                .limit(4)
                                .toArray(double[][]::new),
                        new double[] {1.5 * Math.exp(0.3 * random.nextGaussian())},
                        new double[] {400 * Math.exp(0.5 * random.nextGaussian())},
                        new double[][] {{1}})
                .simulate(
                        Surveys.coordinates(
                                Stream.concat(places.stream(), CELLS.stream()).toList()),
                        placeOf,
                        random);
        double[] truth = Arrays.copyOfRange(outcome.field()[0], PLACES, PLACES + CELLS.size());
        SpifaFit fit = Spifa.fit(
                Surveys.of(outcome, Arrays.stream(placeOf).mapToObj(places::get).toList()),
                MODEL,
                FieldMethod.AUTO,
                new SamplerSettings(seed, 1, 100, OptionalInt.of(300), Double.POSITIVE_INFINITY, 1, Long.MAX_VALUE),
                Monitor.SILENT);
        Quantity factor = SpifaQuantities.factor(fit, 0, false);
        float[][] map =
                SpifaQuantities.predictor(fit, THRESHOLD, List.of(factor)).predict(Targets.of(CELLS))[0];
        double[][] maps = new double[300][];
        new JointDraws(fit.fieldPosterior(), Targets.of(CELLS), seed)
                .visit(factor, 1, Monitor.SILENT, (draw, values) -> maps[draw] = values);
        Consumer<JointDraws.Visitor> draws =
                visitor -> IntStream.range(0, 300).forEach(draw -> visitor.visit(draw, maps[draw]));
        List<AreaSummary> areas =
                AreaSummary.of(draws, QUARTER, ones(CELLS.size()), ones(300), THRESHOLD, new double[300]);
        float[] exceedance = map[Surface.EXCEEDANCE.index()];
        float[] joint = Excursion.function(draws, 300, exceedance, THRESHOLD);
        return new double[] {
            share(
                    truth.length,
                    i -> map[Surface.LOWER.index()][i] < truth[i] && truth[i] < map[Surface.UPPER.index()][i]),
            share(4, area -> covers(areas.get(area).level(), area, i -> truth[i])),
            share(4, area -> covers(areas.get(area).share(), area, i -> StandardNormal.cdf(truth[i] + 0.2))),
            IntStream.range(0, truth.length).allMatch(i -> joint[i] < 0.8 || truth[i] > -0.2) ? 1 : 0,
            share(truth.length, i -> joint[i] >= 0.8),
            IntStream.range(0, truth.length).allMatch(i -> exceedance[i] < 0.8 || truth[i] > -0.2) ? 1 : 0,
            Math.sqrt(Vectors.variance(Arrays.stream(maps)
                            .mapToDouble(values -> values[seed % truth.length])
                            .toArray()))
                    / map[Surface.SD.index()][seed % truth.length]
        };
    }

    private static double[] ones(int count) {
        return DoubleStream.generate(() -> 1).limit(count).toArray();
    }

    private static double share(int count, IntPredicate holds) {
        return (double) IntStream.range(0, count).filter(holds).count() / count;
    }

    private static boolean covers(Estimate estimate, int area, IntToDoubleFunction value) {
        double truth = IntStream.range(0, QUARTER.length)
                .filter(i -> QUARTER[i] == area)
                .mapToDouble(value)
                .average()
                .orElseThrow();
        return estimate.lower() < truth && truth < estimate.upper();
    }
}
