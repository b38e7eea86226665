package org.latentmap.internal.items;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.items.SimulatedItems.Curve;
import org.latentmap.internal.items.SimulatedItems.Prior;
import org.latentmap.internal.items.SimulatedItems.Rows;
import org.latentmap.internal.sampler.ResumeContract;

@Tag("long")
class ItemsResumeTest {
    @ParameterizedTest
    @CsvSource({"2, GAUSSIAN, RASCH, MANY", "2, CAR, GUESSING, PLAIN", "4, GAUSSIAN, DISCRIMINATION, FEW"})
    void aResumedFitIsTheUnbrokenOne(int categories, Prior prior, Curve curve, Rows rows) {
        SimulatedItems data = SimulatedItems.of(new SimulatedItems.Design(categories, true, prior, curve, rows), 1);
        ResumeContract.check((settings, checkpoints, monitor) -> ResumeContract.contents(
                ItemsFit.fit(data.answers(), data.space(), data.model(), settings, checkpoints, monitor)
                        .sample()));
    }
}
