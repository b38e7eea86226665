package org.latentmap.internal.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.simulation.SurveySimulator;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

class ExplorationTest {
    private static final double[][] LOADINGS = {{1.5, 0}, {0, 1}, {-1, 0}, {0, 1.4}, {1.2, 0}, {0, 1}, {1, 1}, {1.3, 0}
    };
    private static final Survey SURVEY = Surveys.of(
            new SurveySimulator(
                            new double[8], LOADINGS, new double[2], new double[] {1, 1}, new double[][] {{1, 0}, {0, 1}
                            })
                    .simulate(new double[][] {{0, 0}}, new int[3000], new SplittableRandom(1)),
            List.of());

    @Test
    void findsTheGeneratingFactorsAndLoadings() {
        Exploration found = Exploration.of(SURVEY, 3, OptionalInt.empty(), 2, Monitor.SILENT);
        assertThat(found.pattern()).containsExactly(Surveys.items(1, 3, 5, 7, 8), Surveys.items(2, 4, 6, 7));
        for (int j = 0; j < 8; j++) {
            assertThat(new double[] {found.best().loadings()[0][j], found.best().loadings()[1][j]})
                    .containsExactly(LOADINGS[j], within(0.25));
        }
        assertThatThrownBy(() -> Exploration.of(SURVEY, 0, OptionalInt.of(5), 1, Monitor.SILENT))
                .hasMessageContaining("not identified");
    }

    @Test
    void aVariogramRecoversAnExponentialField() {
        List<Position> places = Layouts.uniform(900, 1000, 1);
        double[] scores = new SurveySimulator(
                        new double[1], new double[][] {{1}}, new double[] {2}, new double[] {60}, new double[][] {{1}})
                .simulate(Surveys.coordinates(places), IntStream.range(0, 900).toArray(), new SplittableRandom(1))
                .scores()[0];
        Variogram.Curve curve = Variogram.of(places, scores).curves().get(0);
        assertThat(curve.nugget() + curve.sill()).isCloseTo(5, withinPercentage(25));
        assertThat(curve.rangeMetres()).isBetween(30.0, 120.0);
    }
}
