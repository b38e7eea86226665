package org.latentmap.internal.spifa;

import static org.latentmap.internal.survey.Item.Type.BINARY;
import static org.latentmap.internal.survey.Item.Type.CONTINUOUS;
import static org.latentmap.internal.survey.Item.Type.COUNT;
import static org.latentmap.internal.survey.Item.Type.ORDINAL;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.survey.Item;

/** Calibrates models that have count items. */
class CountCalibrationTest {
    @Test
    void ranksAreUniformForSmallCountsWithAnEffort() {
        check("COUNTS", new CountModel.Design(List.of(List.of(COUNT, COUNT, COUNT, COUNT)), -1, true, false, 40));
    }

    /** Counts in the dozens and hundreds pin a household's score far more firmly than a yes or a no does. */
    @Test
    void ranksAreUniformForLargeCounts() {
        check("LARGE_COUNTS", new CountModel.Design(List.of(List.of(COUNT, COUNT, COUNT)), 4, false, false, 40));
    }

    @Test
    void ranksAreUniformForCountsAmongOtherTypes() {
        List<List<Item.Type>> types = List.of(List.of(COUNT, BINARY, ORDINAL), List.of(CONTINUOUS, COUNT, COUNT));
        check("MIXED_COUNTS", new CountModel.Design(types, 0, true, true, 40));
    }

    private static void check(String path, CountModel.Design design) {
        Calibration.check("spifa " + path, seed -> {
            CountModel simulated = new CountModel(
                    design,
                    Places.distinct(Layouts.uniform(20, 1000, seed)).positions(),
                    new SplittableRandom(-1 - seed));
            return simulated.ranks(Spifa.fit(
                    simulated.survey, simulated.model, FieldMethod.DENSE, Calibration.settings(seed), Monitor.SILENT));
        });
    }
}
