package org.latentmap.internal.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;

/** Against kriging from all places at each draw's own range. The printed errors are those in docs/validation.md. */
class PredictorTest {
    private static final int DRAWS = 100;

    @ParameterizedTest
    @Tag("long")
    @CsvSource({
        "uniform, 60, 200",
        "uniform, 300, 200",
        "uniform, 300, 1500",
        "clustered, 300, 200",
        "clustered, 300, 1500"
    })
    void agreesWithExactKriging(String layout, int count, double range) {
        check(
                layout + " " + count + ", range " + range,
                fit(Layouts.named(layout, count, 1600), range, random -> 0.4 * random.nextGaussian()));
    }

    @ParameterizedTest
    @Tag("long")
    @CsvSource({"uniform, NARROW", "clustered, NARROW", "clustered, WIDE", "clustered, TWO_MODES"})
    void agreesWithExactKrigingWhateverTheRangesPosterior(String layout, RangePosterior posterior) {
        check(layout + " " + posterior, fit(Layouts.named(layout, 300, 1600), 180, posterior::logRatio));
    }

    private static void check(String name, SpifaFit fit) {
        List<Position> grid = IntStream.range(0, 128 * 128)
                .mapToObj(i -> new Position(12.5 * (i % 128), 12.5 * Math.floorDiv(i, 128), 0))
                .toList();
        float[][] predicted = predictor(fit, 0.2, false).predict(Targets.of(grid), 2, Monitor.SILENT)[0];
        int[] sampled = IntStream.range(0, grid.size()).filter(i -> i % 53 == 0).toArray();
        double[][] exact = exact(fit, Arrays.stream(sampled).mapToObj(grid::get).toList(), 0.2);
        double[] worst = new double[3];
        for (int t = 0; t < sampled.length; t++) {
            double sd = Math.sqrt(exact[1][t] - exact[0][t] * exact[0][t]);
            worst[0] = Math.max(worst[0], Math.abs(predicted[Surface.MEAN.index()][sampled[t]] - exact[0][t]) / sd);
            worst[1] = Math.max(worst[1], Math.abs(predicted[Surface.SD.index()][sampled[t]] / sd - 1));
            worst[2] = Math.max(worst[2], Math.abs(predicted[Surface.EXCEEDANCE.index()][sampled[t]] - exact[2][t]));
        }
        System.out.printf(
                "%s: mean within %.3f sd, sd within %.1f%%, probability within %.4f%n",
                name, worst[0], 100 * worst[1], worst[2]);
        // A third of what a fit may differ from the reference posterior.
        assertThat(worst[0]).isLessThan(0.05);
        assertThat(worst[1]).isLessThan(0.05);
        assertThat(worst[2]).isLessThan(0.013);
    }

    @Test
    void atASurveyedPlaceItReturnsTheDrawsAndFarAwayThePrior() {
        SpifaFit fit = fit(Layouts.uniform(100, 1000, 1), 200, random -> 0.4 * random.nextGaussian());
        Targets targets = Targets.of(List.of(fit.places().get(42), new Position(1e6, 0, 0)));
        float[][] spatial = predictor(fit, 0, false).predict(targets)[0];
        double[] drawn = fit.fields().get(0).stream()
                .mapToDouble(draw -> draw.values()[42])
                .toArray();
        assertThat((double) spatial[Surface.MEAN.index()][0]).isCloseTo(Vectors.mean(drawn), within(1e-5));
        assertThat((double) spatial[Surface.EXCEEDANCE.index()][0])
                .isCloseTo(Arrays.stream(drawn).filter(value -> value > 0).count() / (double) DRAWS, within(1e-5));
        assertThat(spatial[Surface.SD.index()][1]).isCloseTo(0.8f, within(1e-5f));
        assertThat(spatial[Surface.EXCEEDANCE.index()][1]).isCloseTo(0.5f, within(1e-5f));
        assertThat(predictor(fit, 0, true).predict(targets)[0][Surface.SD.index()][1])
                .isCloseTo(1f, within(1e-5f));
    }

    private static SpifaFit fit(List<Position> layout, double range, ToDoubleFunction<RandomGenerator> logRatio) {
        Places places = Places.distinct(layout);
        return FieldFits.of(
                Kernel.EXPONENTIAL, places, FieldFits.draws(Kernel.EXPONENTIAL, places, range, DRAWS, logRatio));
    }

    private static Predictor predictor(SpifaFit fit, double threshold, boolean householdNoise) {
        return SpifaQuantities.predictor(fit, Threshold.above(threshold), SpifaQuantities.factors(fit, householdNoise));
    }

    /** The first and second moments and the exceedance probability. */
    private static double[][] exact(SpifaFit fit, List<Position> targets, double threshold) {
        ExactKriging exact = ExactKriging.of(
                Kernel.EXPONENTIAL, fit.places().positions(), fit.fields().get(0), targets);
        double[][] sums = new double[3][targets.size()];
        for (int t = 0; t < targets.size(); t++) {
            for (int d = 0; d < DRAWS; d++) {
                double mean = exact.means()[t][d];
                double sd = exact.sds()[t][d];
                sums[0][t] += mean / DRAWS;
                sums[1][t] += (mean * mean + sd * sd) / DRAWS;
                sums[2][t] += StandardNormal.cdf((mean - threshold) / sd) / DRAWS;
            }
        }
        return sums;
    }
}
