package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.numeric.BandFactor;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;

class PanelSamplerTest {
    private static final int VARIABLES = 4;
    private static final int TIMES = 6;
    private static final double[][] PRIOR_LOADINGS = {{1, 0}, {0.5, 1}, {-1, 0.3}, {0.2, 0.8}};

    private static PanelData layout(int regions, int seed) {
        List<Position> centres = Layouts.uniform(regions, 1000, seed);
        int[][] neighbours = IntStream.range(0, regions)
                .mapToObj(j -> IntStream.range(0, regions)
                        .filter(l -> l != j && centres.get(j).metresTo(centres.get(l)) < 450)
                        .toArray())
                .toArray(int[][]::new);
        return new PanelData(
                List.of("a", "b", "c", "d"),
                IntStream.range(0, regions).mapToObj(String::valueOf).toList(),
                TIMES,
                new double[TIMES * VARIABLES][regions],
                centres,
                neighbours);
    }

    @ParameterizedTest
    @CsvSource({"FREE, 7, false", "SPARSE, 30, true", "NONE, 5, false"})
    void theGradientIsThatOfTheDensity(PanelModel.Spatial spatial, int regions, boolean common) {
        RandomGenerator random = new SplittableRandom(1);
        PanelData data = layout(regions, 1);
        Arrays.setAll(data.values(), row -> Vectors.gaussian(regions, random));
        PanelModel model = new PanelModel(List.of(2, 0), 2, common, spatial, 0);
        PanelPosterior posterior = new PanelPosterior(data, model, PRIOR_LOADINGS);
        posterior.observe(RegionCovariance.of(data, model).observe(data.values()));
        Calibration.checkGradient(
                posterior, random.doubles(posterior.dimension(), -0.7, 0.7).toArray());
    }

    /** Autocorrelations from R 4.2.2: ARMAacf(ar = c(0.78, -0.3)), whose partial ones are 0.6 and -0.3. */
    @Test
    void anAutoregressionIsStationaryFromItsStart() {
        double[][] band = Autoregression.of(new double[] {0.6, -0.3}).precisionBand(5);
        double[][] covariance = BandFactor.of(band).inverseBand();
        for (int t = 2; t < 5; t++) {
            double variance = 1 / (0.64 * 0.91);
            assertThat(covariance[t])
                    .containsExactly(new double[] {variance, 0.6 * variance, 0.168 * variance}, within(1e-12));
        }
    }

    @ParameterizedTest
    @CsvSource({"FREE, 8, 2, 1", "SPARSE, 12, 1, 2"})
    void ranksAreUniform(PanelModel.Spatial spatial, int regions, int factors, int lags) {
        PanelModel model = new PanelModel(IntStream.range(0, factors).boxed().toList(), lags, false, spatial, 1);
        Calibration.check(
                "panel " + spatial,
                Calibration.pValues(seed -> ranks(model, layout(regions, seed), seed), Calibration.REPLICATES));
    }

    private static Map<String, Integer> ranks(PanelModel model, PanelData data, int seed) {
        RandomGenerator random = new SplittableRandom(-1 - seed);
        Map<String, Double> truth = new TreeMap<>();
        DMatrixRMaj phi = regionCovariance(model, data, truth, random);
        double scale = Math.sqrt(CommonOps_DDRM.trace(phi) / phi.numRows);
        // Conditioning on the constraints adds a degree of freedom to a lead's variance for each of its fixed loadings.
        double[][] root = inverseWishartRoot(VARIABLES, VARIABLES + 2, PanelModel.noiseScale(VARIABLES), random);
        double[][] noise = Matrices.gram(root);
        for (int k = 0; k < VARIABLES; k++) {
            truth.put("residual_sd[" + data.variables().get(k) + "]", scale * Math.sqrt(noise[k][k]));
            for (int t = 0; t < TIMES; t++) {
                double[] white = Calibration.normal(phi, random);
                for (int l = k; l < VARIABLES; l++) {
                    Vectors.addScaled(data.values()[t * VARIABLES + l], root[l][k], white);
                }
            }
        }
        truth.put("residual_correlation[a,d]", noise[0][3] / Math.sqrt(noise[0][0] * noise[3][3]));
        PanelLayout at = new PanelLayout(data, model);
        Map<String, Integer> entries = new HashMap<>();
        for (int j = 0; j < model.factors(); j++) {
            double[][] scores = addFactor(j, model, data, phi, truth, random);
            for (int time : new int[] {0, TIMES}) {
                truth.put("score " + j + " " + time, scores[time][1]);
                entries.put("score " + j + " " + time, at.score(time, j, 1));
            }
        }
        for (int gap = 0; gap < 8; gap++) {
            data.values()[random.nextInt(data.values().length)][gap / 4] = Double.NaN;
        }
        PanelChain.Start pilot =
                PanelFit.bestPilot(data, model, PRIOR_LOADINGS, Calibration.settings(seed, 2), Monitor.SILENT);
        PanelFit fit = PanelFit.from(
                data,
                model,
                new PanelChain.Start(pilot.position(), pilot.preconditioner(), PRIOR_LOADINGS),
                Calibration.settings(seed, 2),
                Monitor.SILENT);
        return Calibration.ranks(truth, entries, fit.sample());
    }

    private static double[][] addFactor(
            int j,
            PanelModel model,
            PanelData data,
            DMatrixRMaj phi,
            Map<String, Double> truth,
            RandomGenerator random) {
        String factor = "factor" + (j + 1);
        Autoregression process =
                Autoregression.of(random.doubles(model.lags(), -1, 1).toArray());
        double sd = Calibration.draw(PanelModel.FACTOR_SD, random) * Math.sqrt(process.precisions()[0]);
        truth.put("innovation_sd[" + factor + "]", sd * Math.sqrt(CommonOps_DDRM.trace(phi) / phi.numRows));
        IntStream.range(0, model.lags())
                .forEach(lag ->
                        truth.put("rho[" + factor + "," + (lag + 1) + "]", process.coefficients()[model.lags()][lag]));
        double[][] scores = new double[TIMES + 1][];
        for (int t = 0; t <= TIMES; t++) {
            int order = Math.min(t, model.lags());
            scores[t] = Calibration.normal(phi, random);
            Vectors.scale(scores[t], sd / Math.sqrt(process.precisions()[order]));
            for (int lag = 1; lag <= order; lag++) {
                Vectors.addScaled(scores[t], process.coefficients()[order][lag - 1], scores[t - lag]);
            }
        }
        double[] white = Vectors.gaussian(VARIABLES, random);
        Arrays.fill(white, 0, j + 1, 0);
        for (int k = 0; k < VARIABLES; k++) {
            double loading = PRIOR_LOADINGS[k][j] + white[k] / Math.sqrt(PanelModel.LOADING_PRECISION);
            for (int t = 0; t < TIMES; t++) {
                Vectors.addScaled(data.values()[t * VARIABLES + k], loading, scores[t]);
            }
            if (k > j) {
                truth.put("loading[" + data.variables().get(k) + "," + factor + "]", loading);
            }
        }
        return scores;
    }

    private static DMatrixRMaj regionCovariance(
            PanelModel model, PanelData data, Map<String, Double> truth, RandomGenerator random) {
        int size = data.regions().size();
        if (model.hasFreeCovariance()) {
            DMatrixRMaj free = new DMatrixRMaj(Matrices.gram(inverseWishartRoot(size, size + 2, size + 2, random)));
            truth.put("region_sd[0]", Math.sqrt(free.get(0, 0) * size / CommonOps_DDRM.trace(free)));
            return free;
        }
        double phi = Calibration.draw(CarCovariance.PHI, random);
        truth.put("phi", phi);
        DMatrixRMaj car = Calibration.carCovariance(
                Graph.of(data.neighbours()).inverseDistance(data.centres(), data.unitMetres()), 1, phi, phi);
        CommonOps_DDRM.scale(Math.pow(CommonOps_DDRM.det(car), -1.0 / size), car);
        return car;
    }

    /** Each variable's regression on the earlier ones is normal and inverse gamma. */
    private static double[][] inverseWishartRoot(int size, int degrees, double scale, RandomGenerator random) {
        double[][] root = new double[size][size];
        for (int i = 0; i < size; i++) {
            double[] terms = Vectors.gaussian(degrees - size + 1 + i, random);
            root[i][i] = Math.sqrt(scale / Vectors.dot(terms, terms));
            for (int l = 0; l < i; l++) {
                Vectors.addScaled(root[i], random.nextGaussian() * root[i][i] / Math.sqrt(scale), root[l]);
            }
        }
        return root;
    }
}
