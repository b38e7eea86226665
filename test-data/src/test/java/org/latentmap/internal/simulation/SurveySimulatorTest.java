package org.latentmap.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class SurveySimulatorTest {
    @Test
    void bundledExampleIsWhatTheSimulatorWrites() throws IOException {
        for (Map.Entry<String, String> file : ExampleFiles.all().entrySet()) {
            assertThat(Files.readString(Path.of("example", file.getKey()))).isEqualTo(file.getValue());
        }
    }

    @Test
    void agreementOfNeighboursFollowsSheppardsFormula() {
        SurveySimulator model = new SurveySimulator(
                new double[] {0}, new double[][] {{2}}, new double[] {1.5}, new double[] {100}, new double[][] {{1}});
        RandomGenerator random = new SplittableRandom(1);
        int replicates = 40_000;
        int agreements = 0;
        for (int i = 0; i < replicates; i++) {
            boolean[] answers = model.simulate(new double[][] {{0, 0}, {30, 40}}, new int[] {0, 1}, random)
                    .answers()[0];
            agreements += answers[0] == answers[1] ? 1 : 0;
        }
        double latentCorrelation = 4 * 2.25 * Math.exp(-0.5) / (4 * 3.25 + 1);
        assertThat((double) agreements / replicates)
                .isCloseTo(0.5 + Math.asin(latentCorrelation) / Math.PI, within(0.008));
    }
}
