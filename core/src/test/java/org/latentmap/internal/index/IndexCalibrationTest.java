package org.latentmap.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.numeric.Whittle;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;

class IndexCalibrationTest {
    @ParameterizedTest
    @CsvSource({"SHFM, 4", "SHFM, 1", "UHFM, 4", "UHFM, 1", "ASFM, 12", "AFM, 12"})
    void ranksAreUniform(IndexModel.Variant variant, int cities) {
        Calibration.check("index " + variant + " " + cities, seed -> ranks(new IndexModel(variant, 5), cities, seed));
    }

    /** The first city has one tract, unless it is the only one; and one value in ten is missing. */
    private static Map<String, Integer> ranks(IndexModel model, int cities, int seed) {
        RandomGenerator random = new SplittableRandom(-1 - seed);
        int count = model.aggregates() ? cities : 20;
        List<Position> centres = Layouts.uniform(count, 1000, seed);
        int[] cityOf = IntStream.range(0, count)
                .map(j -> model.aggregates() ? j : j == 0 || cities == 1 ? 0 : 1 + j % (cities - 1))
                .toArray();
        int[][] neighbours = IntStream.range(0, count)
                .mapToObj(j -> IntStream.range(0, count)
                        .filter(l -> l != j
                                && cityOf[l] == cityOf[j]
                                && centres.get(j).metresTo(centres.get(l)) < 450)
                        .toArray())
                .toArray(int[][]::new);
        IndexData data = new IndexData(
                List.of("a", "b", "c"),
                new double[3][count],
                IntStream.range(0, cities).mapToObj(String::valueOf).toList(),
                cityOf,
                centres,
                neighbours);
        Map<String, Double> truth = new TreeMap<>();
        double[] effects = cities == 1 ? new double[1] : cityEffects(data, model, truth, random);
        double[] index = Vectors.select(effects, cityOf);
        for (int city = 0; city < cities && !model.aggregates(); city++) {
            int[] members = data.members()[city];
            double noise = Calibration.draw(IndexModel.SD, random);
            double tau = model.hasCar() ? Calibration.draw(IndexModel.SD, random) : 0;
            double[] smooth = Calibration.normal(
                    Calibration.carCovariance(data.graph().among(members), 1, model.phi(), model.phi()), random);
            IntStream.range(0, members.length)
                    .forEach(j -> index[members[j]] += tau * smooth[j] + noise * random.nextGaussian());
            truth.put("noise_sd[" + city + "]", noise);
            if (model.hasCar()) {
                truth.put("car_sd[" + city + "]", tau);
            }
        }
        double centre = Vectors.mean(index);
        for (int k = 0; k < 3; k++) {
            String name = data.indicators().get(k);
            double intercept = random.nextGaussian(0, IndexModel.INTERCEPT_SD);
            double loading = k == 0 ? 1 : random.nextGaussian(0, IndexModel.LOADING_SD);
            double sd = Calibration.draw(IndexModel.SD, random);
            Arrays.setAll(
                    data.values()[k],
                    j -> random.nextDouble() < 0.1
                            ? Double.NaN
                            : random.nextGaussian(intercept + loading * index[j], sd));
            truth.putAll(Map.of(
                    "intercept[" + name + "]",
                    intercept + loading * centre,
                    "residual_sd[" + name + "]",
                    sd,
                    "loading[" + name + ",index]",
                    loading));
        }
        truth.remove("loading[a,index]");
        truth.put("tract", index[3] - centre);
        if (cities > 1) {
            truth.put("city_effect[0]", effects[0] - centre);
        }
        IndexFit fit = IndexFit.fit(data, model, Calibration.settings(seed, 10), Checkpoints.NONE, Monitor.SILENT);
        return Calibration.ranks(truth, Map.of("tract", fit.layout().index(3)), fit.sample());
    }

    private static double[] cityEffects(
            IndexData data, IndexModel model, Map<String, Double> truth, RandomGenerator random) {
        List<Position> centres = data.cityCentres();
        double longest = centres.stream()
                .flatMapToDouble(own -> centres.stream().mapToDouble(own::metresTo))
                .max()
                .orElseThrow();
        double range = longest / (-2 * Math.log(0.05)) / (random.nextExponential() + random.nextExponential());
        double sd = Calibration.draw(IndexModel.SD, random);
        truth.put("field_sd[city]", sd);
        if (model.hasField(data)) {
            truth.put("range[city]", range);
        }
        double[][] covariance = centres.stream()
                .map(own -> centres.stream()
                        .mapToDouble(other -> sd
                                * sd
                                * (own.equals(other)
                                        ? 1 + 1e-7
                                        : model.hasField(data) ? Whittle.correlation(own.metresTo(other) / range) : 0))
                        .toArray())
                .toArray(double[][]::new);
        return Calibration.normal(new DMatrixRMaj(covariance), random);
    }

    /** From r * besselK(r, 1) in R 4.2.2. */
    @ParameterizedTest
    @CsvSource({
        "0, 1",
        "0.01, 0.9997389412",
        "0.5, 0.82822056",
        "1, 0.6019072302",
        "3, 0.1204692934",
        "10, 0.0001864877345",
        "100, 0"
    })
    void theMaternCorrelationIsRs(double r, double expected) {
        assertThat(Kernel.MATERN1.correlation(200 * r, 200)).isCloseTo(expected, within(1e-8));
    }
}
