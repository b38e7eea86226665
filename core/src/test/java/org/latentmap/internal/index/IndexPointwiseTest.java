package org.latentmap.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.numeric.Whittle;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;

/** Against the dense normal distribution of all indicators of all tracts. */
class IndexPointwiseTest {
    private static final int TRACTS = 30;

    /** With several cities, the first has one tract. Tract 1 lacks one value, and tract 2 lacks all. */
    private static IndexData data(int cities) {
        RandomGenerator random = new SplittableRandom(1);
        List<Position> centres = Layouts.uniform(TRACTS, 1000, 1);
        int[] cityOf = IntStream.range(0, TRACTS)
                .map(j -> j == 0 || cities == 1 ? 0 : 1 + j % (cities - 1))
                .toArray();
        int[][] neighbours = IntStream.range(0, TRACTS)
                .mapToObj(j -> IntStream.range(0, TRACTS)
                        .filter(l -> l != j
                                && cityOf[l] == cityOf[j]
                                && centres.get(j).metresTo(centres.get(l)) < 400)
                        .toArray())
                .toArray(int[][]::new);
        double[][] values = new double[3][TRACTS];
        for (int j = 0; j < TRACTS; j++) {
            double index = Math.sin(centres.get(j).x() / 200) + 0.5 * (cityOf[j] % 2) + 0.3 * random.nextGaussian();
            for (int k = 0; k < values.length; k++) {
                values[k][j] = j == 2 || (j == 1 && k == 0)
                        ? Double.NaN
                        : random.nextGaussian(1 + (k == 1 ? -index : index), 0.5);
            }
        }
        return new IndexData(
                List.of("a", "b", "c"),
                values,
                IntStream.range(0, cities).mapToObj(String::valueOf).toList(),
                cityOf,
                centres,
                neighbours);
    }

    private static IndexFit fit(IndexData data, IndexModel.Variant variant, int draws) {
        return IndexFit.fit(
                data,
                new IndexModel(variant, 5),
                new SamplerSettings(1, 2, 100, OptionalInt.of(draws), Double.POSITIVE_INFINITY, 1, Long.MAX_VALUE),
                Checkpoints.NONE,
                Monitor.SILENT);
    }

    @ParameterizedTest
    @CsvSource({"SHFM, 4, false", "SHFM, 1, false", "UHFM, 4, false", "ASFM, 8, false", "AFM, 8, false", "SHFM, 4, true"
    })
    void eachDrawGivesTheConditionalDensityOfTheDenseNormal(IndexModel.Variant variant, int cities, boolean shared) {
        IndexData data = data(cities);
        if (shared) {
            Arrays.setAll(data.values()[2], j -> j == 2 ? Double.NaN : 0.4 * data.cityOf()[j]);
        }
        IndexFit fit = fit(data, variant, 30);
        double[][] found = IndexPointwise.of(fit, 60, 2, Monitor.SILENT);
        int[] tracts = IndexPointwise.scoredTracts(fit.data());
        assertThat(found).hasNumberOfRows(fit.model().aggregates() ? cities : TRACTS - 1);
        for (int draw : new int[] {0, 59}) {
            float[] state = fit.sample().kept().get(draw);
            for (int unit = 0; unit < tracts.length; unit++) {
                assertThat(found[unit][draw])
                        .isCloseTo(logDensity(fit, state, -1) - logDensity(fit, state, tracts[unit]), within(1e-6));
            }
        }
    }

    /**
     * Each tract in turn is blanked, the model is fitted again, and the tract's density is averaged over that fit's draws.
     * The plain average, over the index that the sampler drew for the blank tract, is too noisy for more than the total.
     */
    @Test
    @Tag("long")
    void importanceSamplingAgreesWithFittingWithoutEachTract() {
        IndexData data = data(4);
        IndexFit fit = fit(data, IndexModel.Variant.SHFM, 2000);
        Elpd loo = Elpd.loo(IndexPointwise.of(fit, 2000, 2, Monitor.SILENT));
        int[] tracts = IndexPointwise.scoredTracts(data);
        double[] errors = new double[tracts.length];
        double[] plainErrors = new double[tracts.length];
        for (int unit = 0; unit < tracts.length; unit++) {
            int tract = tracts[unit];
            double[][] values =
                    Arrays.stream(data.values()).map(double[]::clone).toArray(double[][]::new);
            Arrays.stream(values).forEach(indicator -> indicator[tract] = Double.NaN);
            IndexFit without = fit(
                    new IndexData(
                            data.indicators(), values, data.cities(), data.cityOf(), data.centres(), data.neighbours()),
                    IndexModel.Variant.SHFM,
                    1000);
            errors[unit] = loo.pointwise()[unit]
                    - logMean(without.sample()
                            .thinned(400)
                            .each(state -> logDensity(fit, state, -1) - logDensity(fit, state, tract)));
            plainErrors[unit] = loo.pointwise()[unit]
                    - logMean(without.sample().each(state -> logLikelihood(fit.layout(), data, state, tract)));
        }
        double typical = Math.sqrt(Vectors.dot(errors, errors) / errors.length);
        System.out.printf(
                "Index: PSIS-LOO %.2f, by fitting again %.2f; rms error of a tract %.3f%n",
                loo.total(), loo.total() - Vectors.sum(errors), typical);
        assertThat(typical).isLessThan(0.1);
        assertThat(Vectors.sum(errors)).isCloseTo(0, within(1.0));
        assertThat(Vectors.sum(plainErrors)).isCloseTo(0, within(1.0));
    }

    private static double logMean(double[] logs) {
        return Vectors.logSumExp(logs) - Math.log(logs.length);
    }

    /** Of a tract's values given the index that the sampler drew for it, with nothing integrated out. */
    private static double logLikelihood(IndexLayout at, IndexData data, float[] state, int tract) {
        return IntStream.range(0, at.indicators())
                .filter(k -> !Double.isNaN(data.values()[k][tract]))
                .mapToDouble(k -> {
                    double sd = state[at.residualSd(k)];
                    double mean = state[at.intercept(k)] + state[at.loading(k)] * state[at.index(tract)];
                    return -0.5 * Math.pow((data.values()[k][tract] - mean) / sd, 2)
                            - Math.log(sd * Math.sqrt(2 * Math.PI));
                })
                .sum();
    }

    /**
     * Of the observed values of all tracts but one. A normal density to the power w is a constant times that with 1 / w times
     * the variance.
     */
    private static double logDensity(IndexFit fit, float[] state, int without) {
        IndexData data = fit.data();
        IndexLayout at = fit.layout();
        List<int[]> cells = IntStream.range(0, data.tracts() * at.indicators())
                .mapToObj(cell -> new int[] {cell % at.indicators(), cell / at.indicators()})
                .filter(cell -> cell[1] != without && !Double.isNaN(data.values()[cell[0]][cell[1]]))
                .toList();
        double[][] index = indexCovariance(fit, state);
        double[][] powers = data.weights();
        DMatrixRMaj covariance = new DMatrixRMaj(cells.size(), cells.size());
        double[] deviations = new double[cells.size()];
        double constant = 0;
        for (int a = 0; a < cells.size(); a++) {
            int k = cells.get(a)[0];
            int tract = cells.get(a)[1];
            double loading = state[at.loading(k)];
            deviations[a] = data.values()[k][tract] - state[at.intercept(k)] + loading * state[IndexLayout.CENTRE];
            for (int b = 0; b < cells.size(); b++) {
                covariance.set(a, b, loading * state[at.loading(cells.get(b)[0])] * index[tract][cells.get(b)[1]]);
            }
            double power = powers[k][data.cityOf()[tract]];
            double variance = Math.pow(state[at.residualSd(k)], 2);
            covariance.add(a, a, variance / power);
            constant += 0.5 * ((1 - power) * Math.log(2 * Math.PI * variance) - Math.log(power));
        }
        Matrices.cholesky(covariance);
        double[] white = Matrices.whitened(covariance, deviations);
        return constant
                - 0.5
                        * (white.length * Math.log(2 * Math.PI)
                                + Matrices.logDeterminant(covariance)
                                + Vectors.dot(white, white));
    }

    private static double[][] indexCovariance(IndexFit fit, float[] state) {
        IndexData data = fit.data();
        IndexLayout at = fit.layout();
        DMatrixRMaj car = Calibration.carCovariance(
                data.graph(), 1, fit.model().phi(), fit.model().phi());
        List<Position> centres = data.cityCentres();
        double[][] covariance = new double[data.tracts()][data.tracts()];
        for (int j = 0; j < data.tracts(); j++) {
            int city = data.cityOf()[j];
            for (int l = 0; l < data.tracts(); l++) {
                double metres = centres.get(city).metresTo(centres.get(data.cityOf()[l]));
                double correlation = city == data.cityOf()[l]
                        ? 1 + 1e-7
                        : fit.model().hasField(data) ? Whittle.correlation(metres / state[IndexLayout.RANGE]) : 0;
                covariance[j][l] = Math.pow(state[IndexLayout.FIELD_SD], 2) * correlation
                        + Math.pow(state[at.carSd(city)], 2) * car.get(j, l);
            }
            covariance[j][j] += Math.pow(state[at.noiseSd(city)], 2);
        }
        return covariance;
    }
}
