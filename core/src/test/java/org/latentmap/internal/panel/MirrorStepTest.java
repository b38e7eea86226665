package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.sampler.Checkpoints;

class MirrorStepTest {
    private static final int VARIABLES = 4;
    private static final PanelModel TWO_FACTORS =
            new PanelModel(List.of(2, 0), 2, false, PanelModel.Spatial.NONE, PanelModel.Errors.FRESH, 0);
    private static final double[] POSITION = new SplittableRandom(1)
            .doubles(PanelParameters.dimension(TWO_FACTORS, VARIABLES), -0.7, 0.7)
            .toArray();

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void theProposalIsItsOwnInverse(int factor) {
        double[] image = mirror(factor).apply(POSITION);
        assertThat(image).isNotEqualTo(POSITION);
        assertThat(mirror(factor).apply(image)).containsExactly(POSITION, within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void theJacobianIsThatOfCentralDifferences(int factor) {
        DMatrixRMaj derivatives = new DMatrixRMaj(POSITION.length, POSITION.length);
        for (int i = 0; i < POSITION.length; i++) {
            for (int side = -1; side <= 1; side += 2) {
                double[] moved = POSITION.clone();
                moved[i] += side * 1e-5;
                double[] image = mirror(factor).apply(moved);
                for (int j = 0; j < image.length; j++) {
                    derivatives.add(i, j, side * image[j] / 2e-5);
                }
            }
        }
        double claimed = MirrorStep.logJacobian(at(POSITION))
                - MirrorStep.logJacobian(at(mirror(factor).apply(POSITION)));
        assertThat(Math.abs(claimed)).as("a change of volume to find").isGreaterThan(1e-3);
        assertThat(claimed).isCloseTo(Math.log(Math.abs(CommonOps_DDRM.det(derivatives))), within(1e-6));
    }

    /**
     * In this simulated panel the lead's noise has an sd of 3.7, and is shared with the other variables. The principal
     * components point to a minor mode, in which this loading is about 3.6.
     */
    @Test
    @Tag("long")
    void aFitLeavesTheMinorModeOfANoisyLead() {
        PanelModel model = new PanelModel(List.of(0), 1, false, PanelModel.Spatial.GUARDED, PanelModel.Errors.FRESH, 1);
        SimulatedPanel panel = SimulatedPanel.guarded(model, true, 176);
        double[] loading = PanelFit.fit(panel.data, model, Calibration.settings(176), Checkpoints.NONE, Monitor.SILENT)
                .sample()
                .draws()
                .pooled("loading[b,factor1]");
        assertThat(Vectors.mean(loading)).isCloseTo(panel.truth.get("loading[b,factor1]"), within(1.0));
    }

    private static UnaryOperator<double[]> mirror(int factor) {
        return position ->
                MirrorStep.mirrored(at(position), factor, 0.6).orElseThrow().position();
    }

    private static PanelParameters at(double[] position) {
        return PanelParameters.at(position, TWO_FACTORS, VARIABLES);
    }
}
