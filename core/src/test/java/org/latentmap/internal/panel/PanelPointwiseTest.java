package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.panel.PanelPointwise.Unit;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.SamplerSettings;

class PanelPointwiseTest {
    private static final int VARIABLES = 4;
    private static final int REGIONS = 7;

    private static PanelData simulate(PanelModel model, int regions, int gaps) {
        return new SimulatedPanel(
                        model,
                        SimulatedPanel.layout(regions, 1),
                        SimulatedPanel.PRIOR_LOADINGS,
                        regions + 2,
                        gaps,
                        new SplittableRandom(1))
                .data;
    }

    private static PanelParameters someParameters(PanelModel model) {
        return PanelParameters.at(
                new SplittableRandom(2)
                        .doubles(PanelParameters.dimension(model, VARIABLES), -0.7, 0.7)
                        .toArray(),
                model,
                VARIABLES);
    }

    @ParameterizedTest
    @CsvSource({"NONE, 3, false, FRESH", "NONE, 2, true, FRESH", "FREE, 1, false, FRESH", "FREE, 2, true, LASTING"})
    void theParametersAreRecoveredFromWhatIsReported(
            PanelModel.Spatial spatial, int lags, boolean common, PanelModel.Errors errors) {
        PanelModel model = new PanelModel(List.of(2, 0), lags, common, spatial, errors, 0);
        PanelLayout layout = new PanelLayout(SimulatedPanel.layout(REGIONS, 1), model);
        PanelParameters parameters = someParameters(model);
        double[] reported = layout.reported(parameters, RegionCovariance.of(layout.data(), model));
        assertThat(ReportedDraw.of(layout, reported).parameters().position())
                .containsExactly(parameters.position(), within(1e-10));
    }

    /** The covariance of one region's series. A first-order autoregression has the autocovariance rho^lag / (1 - rho²). */
    static DMatrixRMaj seriesCovariance(PanelParameters parameters, int times) {
        DMatrixRMaj psi = new DMatrixRMaj(Matrices.gram(parameters.root()));
        CommonOps_DDRM.invert(psi);
        DMatrixRMaj sigma = new DMatrixRMaj(times * VARIABLES, times * VARIABLES);
        for (int a = 0; a < sigma.numRows; a++) {
            for (int b = 0; b < sigma.numRows; b++) {
                int lag = Math.abs(a / VARIABLES - b / VARIABLES);
                sigma.set(a, b, psi.get(a % VARIABLES, b % VARIABLES) * sharedWeights(parameters.errorRho(), a, b));
                for (int factor = 0; factor < parameters.model().factors(); factor++) {
                    double rho = parameters.partials()[factor][0];
                    double loadings = parameters.scaled()[a % VARIABLES][factor]
                            * parameters.scaled()[b % VARIABLES][factor];
                    sigma.add(a, b, loadings * Math.pow(rho, lag) / (1 - rho * rho));
                }
            }
        }
        return sigma;
    }

    /** Each error is a weighted sum of its variable's innovations so far. This is the inner product of two errors' weights. */
    private static double sharedWeights(double[] errorRho, int row, int otherRow) {
        double rho = errorRho[row % VARIABLES];
        double otherRho = errorRho[otherRow % VARIABLES];
        return IntStream.rangeClosed(0, Math.min(row, otherRow) / VARIABLES)
                .mapToDouble(t -> Math.pow(rho, row / VARIABLES - t)
                        * Math.pow(otherRho, otherRow / VARIABLES - t)
                        / (t == 0 ? Math.sqrt((1 - rho * rho) * (1 - otherRho * otherRho)) : 1))
                .sum();
    }

    /** The prior does not depend on the values that are observed, so it drops out of a difference between two sets. */
    @ParameterizedTest
    @EnumSource
    void theLikelihoodsDataTermIsThatOfTheDenseNormal(PanelModel.Errors errors) {
        PanelModel model = new PanelModel(List.of(0, 1), 1, false, PanelModel.Spatial.NONE, errors, 0);
        PanelData data = simulate(model, REGIONS, 0);
        PanelParameters parameters = someParameters(model);
        PanelPosterior posterior = new PanelPosterior(data, model, SimulatedPanel.PRIOR_LOADINGS);
        DMatrixRMaj sigma = seriesCovariance(parameters, data.times());
        double[] found = new double[2];
        double[] expected = new double[2];
        double[][][] sets = {data.values(), new double[data.values().length][REGIONS]};
        for (int set = 0; set < 2; set++) {
            posterior.observe(RegionCovariance.of(data, model).observe(sets[set]));
            found[set] = posterior.logDensity(parameters.position(), new double[posterior.dimension()]);
            for (double[] series : Matrices.transposed(sets[set])) {
                expected[set] += logDensity(sigma, Double.POSITIVE_INFINITY, series, row -> true);
            }
        }
        assertThat(found[0] - found[1]).isCloseTo(expected[0] - expected[1], within(1e-8));
    }

    /** Of the values that are wanted and not missing, under a normal or a t with this scale matrix. */
    private static double logDensity(DMatrixRMaj scale, double degrees, double[] values, IntPredicate wanted) {
        int[] kept = IntStream.range(0, values.length)
                .filter(wanted.and(i -> !Double.isNaN(values[i])))
                .toArray();
        int count = kept.length;
        DMatrixRMaj factor = CommonOps_DDRM.extract(scale, kept, count, kept, count, null);
        Matrices.cholesky(factor);
        double[] white = Matrices.whitened(factor, Vectors.select(values, kept));
        double squares = Vectors.dot(white, white);
        return -0.5 * Matrices.logDeterminant(factor)
                + (Double.isInfinite(degrees)
                        ? -0.5 * (count * Math.log(2 * Math.PI) + squares)
                        : LogGamma.value((degrees + count) / 2)
                                - LogGamma.value(degrees / 2)
                                - 0.5 * count * Math.log(degrees * Math.PI)
                                - 0.5 * (degrees + count) * Math.log1p(squares / degrees));
    }

    private static int[] observedRows(PanelData data, Unit unit) {
        return IntStream.range(unit.time() * VARIABLES, (unit.time() + 1) * VARIABLES)
                .filter(row -> !Double.isNaN(data.values()[row][unit.region()]))
                .toArray();
    }

    /** Under Phi ⊗ Sigma as one dense matrix, where Phi is the CAR's covariance scaled to a mean variance of 1. */
    private static double denseConditional(PanelData data, ReportedDraw draw, Unit unit) {
        DMatrixRMaj phi = carCovariance(data, draw.phi());
        CommonOps_DDRM.scale(phi.numRows / CommonOps_DDRM.trace(phi), phi);
        DMatrixRMaj covariance = CommonOps_DDRM.kron(phi, seriesCovariance(draw.parameters(), data.times()), null);
        double[] values = new DMatrixRMaj(Matrices.transposed(data.values())).data;
        return logConditional(covariance, Double.POSITIVE_INFINITY, values, unit.region() * data.times() + unit.time());
    }

    private static DMatrixRMaj carCovariance(PanelData data, double phi) {
        Graph graph = Graph.of(data.neighbours()).inverseDistance(data.centres(), data.unitMetres());
        return Calibration.carCovariance(graph, 1, phi, phi);
    }

    /** Of one block of the variables given the others. The margins of a t are t too, so it is the ratio of two densities. */
    private static double logConditional(DMatrixRMaj scale, double degrees, double[] values, int block) {
        return logDensity(scale, degrees, values, i -> true)
                - logDensity(scale, degrees, values, i -> i / VARIABLES != block);
    }

    /** Only region 0 has gaps, so its densities need no value to be drawn. Nor do those of independent regions. */
    @ParameterizedTest
    @CsvSource({
        "SPARSE, 3, 0, 7, FRESH",
        "SPARSE, 3, 4, 1, FRESH",
        "NONE, 0, 12, 7, FRESH",
        "SPARSE, 3, 4, 1, LASTING",
        "NONE, 0, 12, 7, LASTING"
    })
    void aCarsDensitiesAreThoseOfTheDenseNormal(
            PanelModel.Spatial spatial, double phi, int gaps, int checkedRegions, PanelModel.Errors errors) {
        PanelModel model = new PanelModel(List.of(0, 1), 1, false, spatial, errors, 0);
        PanelData data = simulate(model, REGIONS, gaps);
        ReportedDraw draw = new ReportedDraw(someParameters(model), phi);
        RegionConditionals regions = new CarConditionals(data, model, data.gaps(), draw);
        regions.moveTo(draw, 1, new SplittableRandom(3));
        for (Unit unit : PanelPointwise.units(data).subList(0, checkedRegions * data.times())) {
            assertThat(regions.given(unit.region()).logDensity(observedRows(data, unit)))
                    .isCloseTo(denseConditional(data, draw, unit), within(1e-8));
        }
    }

    /** Over the draws of other regions' gaps, the harmonic mean of a density is that given the observed values alone. */
    @Test
    void otherRegionsGapsAreDrawnFromTheirPosterior() {
        PanelModel model =
                new PanelModel(List.of(0, 1), 1, false, PanelModel.Spatial.SPARSE, PanelModel.Errors.FRESH, 0);
        PanelData data = simulate(model, REGIONS, 0);
        ReportedDraw draw = new ReportedDraw(someParameters(model), 1);
        // The data must suit the parameters, or the harmonic mean has no variance.
        RandomGenerator random = new SplittableRandom(3);
        DMatrixRMaj sigma = seriesCovariance(draw.parameters(), data.times());
        for (int region = 0; region < REGIONS; region++) {
            double[] series = Calibration.normal(sigma.copy(), random);
            for (int row = 0; row < series.length; row++) {
                data.values()[row][region] = random.nextDouble() < 0.15 ? Double.NaN : 0.7 * series[row];
            }
        }
        RegionConditionals regions = new CarConditionals(data, model, data.gaps(), draw);
        List<Unit> units = PanelPointwise.units(data);
        double[][] inverses = new double[units.size()][2000];
        for (int d = 0; d < inverses[0].length; d++) {
            regions.moveTo(draw, 3, random);
            for (int u = 0; u < units.size(); u++) {
                inverses[u][d] =
                        Math.exp(-regions.given(units.get(u).region()).logDensity(observedRows(data, units.get(u))));
            }
        }
        for (int u = 0; u < units.size(); u++) {
            double expected = Math.exp(-denseConditional(data, draw, units.get(u)));
            double standardError = Math.sqrt(Vectors.variance(inverses[u]) / inverses[u].length);
            assertThat(Vectors.mean(inverses[u])).isCloseTo(expected, within(4.5 * standardError + 1e-8 * expected));
        }
    }

    @Test
    void aStudentSeriesHasTheDensitiesOfTheDenseT() {
        PanelModel model = new PanelModel(List.of(0, 1), 1, false, PanelModel.Spatial.FREE, PanelModel.Errors.FRESH, 0);
        PanelData data = simulate(model, REGIONS, 4);
        PanelParameters parameters = someParameters(model);
        double weight = 0.3;
        double degrees = 9;
        SeriesDistribution series = new SeriesDistribution(
                SeriesPrecision.of(parameters, data.times()),
                weight,
                degrees,
                Matrices.transposed(data.filled())[0],
                data.gaps()[0]);
        DMatrixRMaj scale = seriesCovariance(parameters, data.times());
        CommonOps_DDRM.scale(1 / (weight * degrees), scale);
        double[] values = Matrices.transposed(data.values())[0];
        for (Unit unit : PanelPointwise.units(data).subList(0, data.times())) {
            double expected = logConditional(scale, degrees, values, unit.time());
            assertThat(series.logDensity(observedRows(data, unit))).isCloseTo(expected, within(1e-8));
        }
    }

    private static PanelFit fit(PanelData data, PanelModel model, int draws) {
        return PanelFit.fit(
                data,
                model,
                new SamplerSettings(1, 2, 100, OptionalInt.of(draws), Double.POSITIVE_INFINITY, 2, Long.MAX_VALUE),
                Checkpoints.NONE,
                Monitor.SILENT);
    }

    @Test
    void aSeedGivesTheSameOnAnyNumberOfThreadsAndAnEmptyCellIsNoUnit() {
        PanelModel model = new PanelModel(List.of(0), 1, false, PanelModel.Spatial.FREE, PanelModel.Errors.FRESH, 0);
        PanelData data = simulate(model, REGIONS, 8);
        IntStream.range(0, VARIABLES).forEach(row -> data.values()[row][3] = Double.NaN);
        PanelFit fit = fit(data, model, 30);
        double[][] alone = PanelPointwise.of(fit, 60, 4, 1, Monitor.SILENT);
        assertThat(alone).hasDimensions(REGIONS * data.times() - 1, 60);
        assertThat(PanelPointwise.units(data)).doesNotContain(new Unit(3, 0));
        assertThat(PanelPointwise.of(fit, 60, 4, 3, Monitor.SILENT)).isDeepEqualTo(alone);
    }

    /** The mean density of 0.1 and 0.4 is 0.25, and their mean log is log 0.2. */
    @Test
    void theDicPlugsInTheMeanDensity() {
        Dic dic = PanelPointwise.dic(new double[][] {{Math.log(0.1), Math.log(0.4)}});
        assertThat(dic.meanDeviance()).isCloseTo(-2 * Math.log(0.2), within(1e-12));
        assertThat(dic.effectiveParameters()).isCloseTo(2 * Math.log(1.25), within(1e-12));
    }

    /** Some units are blanked one at a time, and the sampler is run again without each. */
    @ParameterizedTest
    @CsvSource({"FREE, 12, FRESH", "SPARSE, 0, FRESH", "FREE, 12, LASTING"})
    @Tag("long")
    void importanceSamplingAgreesWithFittingWithoutAUnit(PanelModel.Spatial spatial, int gaps, PanelModel.Errors kind) {
        PanelModel model = new PanelModel(List.of(0), 1, false, spatial, kind, 0);
        PanelData data = simulate(model, 12, gaps);
        Elpd loo = Elpd.loo(PanelPointwise.of(fit(data, model, 1000), 2000, 5, 2, Monitor.SILENT));
        List<Unit> units = PanelPointwise.units(data);
        double[] errors = Arrays.stream(Vectors.spaced(units.size(), 5))
                .mapToDouble(u -> loo.pointwise()[u] - logDensityByFittingWithout(data, model, units.get(u)))
                .toArray();
        double typical = Math.sqrt(Vectors.dot(errors, errors) / errors.length);
        System.out.printf("Panel, %s, %s: rms error of a unit's PSIS-LOO %.3f%n", spatial, kind, typical);
        assertThat(typical).isLessThan(0.1);
    }

    /** It takes the chain's own parameters, at their own scale, and the sampler's own step for the gaps. */
    private static double logDensityByFittingWithout(PanelData data, PanelModel model, Unit unit) {
        double[][] blanked = Arrays.stream(data.values()).map(double[]::clone).toArray(double[][]::new);
        Arrays.stream(observedRows(data, unit)).forEach(row -> blanked[row][unit.region()] = Double.NaN);
        PanelData without = new PanelData(
                data.variables(), data.regions(), data.times(), blanked, data.centres(), data.neighbours());
        RandomGenerator random = new SplittableRandom(6);
        Pilot pilot = Pilot.run(
                without,
                model,
                Pilot.firstPriorLoadings(data, model),
                Deadline.after(Double.POSITIVE_INFINITY),
                random);
        PanelChain chain = new PanelChain(without, model, pilot.start(), 100, random);
        IntStream.range(0, 100).forEach(iteration -> chain.warmUp());
        double[][] filled = without.filled();
        double[] logs = new double[1000];
        for (int d = 0; d < logs.length; d++) {
            double[] reported = chain.draw();
            DMatrixRMaj sigma = seriesCovariance(chain.parameters(), data.times());
            if (model.hasFreeCovariance()) {
                RegionCovariance.of(without, model)
                        .drawMissing(without, new Smoother(chain.parameters(), data.times()), filled, random);
                logs[d] = underFreePhi(data, model.regionDegrees(data), Matrices.transposed(filled), sigma, unit);
            } else {
                logs[d] = underCar(data, reported[reported.length - 1], sigma, unit);
            }
        }
        return Vectors.logSumExp(logs) - Math.log(logs.length);
    }

    private static double underFreePhi(PanelData data, int degrees, double[][] series, DMatrixRMaj sigma, Unit unit) {
        IntStream.range(0, series.length)
                .filter(other -> other != unit.region())
                .forEach(other -> Matrices.addOuter(sigma, 1.0 / degrees, series[other]));
        return logConditional(sigma, degrees, Matrices.transposed(data.values())[unit.region()], unit.time());
    }

    /** For data with no gaps. The sampler's Phi has determinant 1. */
    private static double underCar(PanelData data, double phi, DMatrixRMaj sigma, Unit unit) {
        DMatrixRMaj precision = carCovariance(data, phi);
        CommonOps_DDRM.invert(precision);
        CommonOps_DDRM.scale(Math.pow(CommonOps_DDRM.det(precision), -1.0 / precision.numRows), precision);
        double[] row = Matrices.rows(precision)[unit.region()];
        double[] residuals = Arrays.stream(data.values())
                .mapToDouble(values -> Vectors.dot(row, values) / row[unit.region()])
                .toArray();
        CommonOps_DDRM.scale(1 / row[unit.region()], sigma);
        return logConditional(sigma, Double.POSITIVE_INFINITY, residuals, unit.time());
    }
}
