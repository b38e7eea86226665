package org.latentmap.internal.panel;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.sampler.ResumeContract;

@Tag("long")
class PanelResumeTest {
    @ParameterizedTest
    @CsvSource({"FREE, FRESH", "SPARSE, FRESH", "NONE, FRESH", "FREE, LASTING", "SPARSE, LASTING"})
    void aResumedFitIsTheUnbrokenOne(PanelModel.Spatial spatial, PanelModel.Errors errors) {
        PanelModel model = new PanelModel(List.of(0), 1, false, spatial, errors, 1);
        PanelData data = new SimulatedPanel(
                        model,
                        SimulatedPanel.layout(5, 1),
                        SimulatedPanel.PRIOR_LOADINGS,
                        7,
                        8,
                        new SplittableRandom(1))
                .data;
        ResumeContract.check((settings, checkpoints, monitor) -> ResumeContract.contents(
                PanelFit.fit(data, model, settings, checkpoints, monitor).sample()));
    }
}
