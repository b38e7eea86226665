package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.panel.PanelModel.Spatial;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.SamplerSettings;

/** Calibrates each path that the panel's sampler can take. */
class PanelCalibrationTest {
    /** The loadings' prior mean is lopsided, so that a slip in its use would show. */
    @ParameterizedTest
    @CsvSource({"FREE, 8, 2, 1", "SPARSE, 12, 1, 2"})
    void ranksAreUniform(Spatial spatial, int regions, int factors, int lags) {
        PanelModel model = model(spatial, factors, lags, false);
        double[][] prior = SimulatedPanel.PRIOR_LOADINGS;
        Calibration.check("panel " + spatial, seed -> {
            SimulatedPanel panel = new SimulatedPanel(
                    model,
                    SimulatedPanel.layout(regions, seed),
                    prior,
                    regions + 2,
                    SimulatedPanel.GAPS,
                    new SplittableRandom(-1 - seed));
            return ranksAfterOnePilot(model, panel, prior, seed);
        });
    }

    /**
     * The whole fit that users get with fresh errors, under each of its two priors. These small panels often have minor modes, so the
     * choice among the pilots is part of what is tested.
     */
    @ParameterizedTest
    @CsvSource({"DEFAULT, false", "FIRM_PRIOR, true"})
    void ranksAreUniformByDefault(String name, boolean errorsLast) {
        PanelModel model = model(Spatial.GUARDED, 1, 1, false);
        Calibration.check("panel " + name, seed -> {
            SimulatedPanel panel = SimulatedPanel.guarded(model, errorsLast, seed);
            PanelFit fit =
                    PanelFit.fit(panel.data, model, Calibration.settings(seed, 2), Checkpoints.NONE, Monitor.SILENT);
            return Calibration.ranks(panel.truth, panel.entries, fit.sample());
        });
    }

    /** From 300 regions on, an iteration has more than one trajectory. */
    @ParameterizedTest
    @CsvSource({"COMMON_RHO, 10, 2, true, 8", "MANY_REGIONS, 300, 1, false, 0"})
    void ranksAreUniformForIndependentRegions(String name, int regions, int factors, boolean common, int gaps) {
        assumeTrue(regions < 300 || Calibration.isLongRun(), "It is part of the long calibration.");
        PanelModel model = model(Spatial.NONE, factors, 1, common);
        Calibration.check(
                "panel " + name,
                seed -> ranksAfterOnePilot(
                        model,
                        SimulatedPanel.withDefaultPrior(
                                model, SimulatedPanel.layout(regions, seed), 0, gaps, new SplittableRandom(-1 - seed)),
                        seed));
    }

    /** What users get by default for a few regions of a real panel: four pilots, and the firmer prior of a free Phi. */
    @Test
    void ranksAreUniformByDefaultWithLastingErrors() {
        assumeTrue(Calibration.isLongRun(), "It is part of the long calibration.");
        PanelModel model = new PanelModel(List.of(0), 1, false, Spatial.GUARDED, PanelModel.Errors.LASTING, 1);
        Calibration.check("panel LASTING_DEFAULT", seed -> {
            SimulatedPanel panel = SimulatedPanel.guarded(model, true, seed);
            PanelFit fit =
                    PanelFit.fit(panel.data, model, Calibration.settings(seed, 2), Checkpoints.NONE, Monitor.SILENT);
            return Calibration.ranks(panel.truth, panel.entries, fit.sample());
        });
    }

    /** The panels are those for which the event of the {@link SummaryCondition} occurs. */
    @ParameterizedTest
    @CsvSource({"SPARSE, 12, 2, 1, false", "FREE, 6, 2, 2, true"})
    void ranksAreUniformWithLastingErrors(Spatial spatial, int regions, int factors, int lags, boolean common) {
        assumeTrue(spatial == Spatial.SPARSE || Calibration.isLongRun(), "It is part of the long calibration.");
        PanelModel model = new PanelModel(
                IntStream.range(0, factors).boxed().toList(), lags, common, spatial, PanelModel.Errors.LASTING, 1);
        Calibration.check(
                "panel LASTING_" + spatial,
                seed -> ranksAfterOnePilot(
                        model,
                        SimulatedPanel.withDefaultPrior(
                                model,
                                SimulatedPanel.layout(regions, seed),
                                regions + 2,
                                SimulatedPanel.GAPS,
                                new SplittableRandom(-1 - seed)),
                        seed));
    }

    /** A prior mean taken from the pilots would count the data twice, which it takes a few hundred replicates to see. */
    @Test
    void thePilotsLeaveThePriorAlone() {
        PanelModel model = model(Spatial.GUARDED, 1, 1, false);
        PanelData data = SimulatedPanel.guarded(model, false, 1).data;
        Pilots pilots = new Pilots(
                data, model, Pilot.firstPriorLoadings(data, model), Pilots.DEFAULT_COUNT, Calibration.settings(1));
        try (Workers workers = new Workers(1)) {
            pilots.run(Deadline.after(Double.POSITIVE_INFINITY), workers, Monitor.SILENT);
        }
        assertThat(pilots.startOf(0).priorLoadings()).isDeepEqualTo(new double[][] {{1}, {0}, {0}, {0}});
    }

    private static PanelModel model(Spatial spatial, int factors, int lags, boolean common) {
        return new PanelModel(
                IntStream.range(0, factors).boxed().toList(), lags, common, spatial, PanelModel.Errors.FRESH, 1);
    }

    private static Map<String, Integer> ranksAfterOnePilot(PanelModel model, SimulatedPanel panel, int seed) {
        return ranksAfterOnePilot(model, panel, Pilot.firstPriorLoadings(panel.data, model), seed);
    }

    /** Pilots only choose where the chain starts, and four would take most of the time. */
    private static Map<String, Integer> ranksAfterOnePilot(
            PanelModel model, SimulatedPanel panel, double[][] priorLoadings, int seed) {
        boolean slow = model.spatial() == Spatial.SPARSE || panel.data.regions().size() >= 300;
        int thinning = slow ? Calibration.thinningForSlowMixing(2) : 2;
        SamplerSettings settings = Calibration.settings(seed, thinning);
        Pilots pilot = new Pilots(panel.data, model, priorLoadings, 1, settings);
        PanelFit fit = PanelFit.fit(panel.data, model, pilot, settings, Checkpoints.NONE, Monitor.SILENT);
        return Calibration.ranks(panel.truth, panel.entries, fit.sample());
    }
}
