package org.latentmap.internal.spifa.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.simulation.SurveySimulator;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

class ExplorationTest {
    private static final Deadline UNHURRIED = Deadline.after(Double.POSITIVE_INFINITY);
    private static final double[][] LOADINGS = {{1.5, 0}, {0, 1}, {-1, 0}, {0, 1.4}, {1.2, 0}, {0, 1}, {1, 1}, {1.3, 0}
    };
    private static final Survey SURVEY = Surveys.of(
            new SurveySimulator(
                            new double[8], LOADINGS, new double[2], new double[] {1, 1}, new double[][] {{1, 0}, {0, 1}
                            })
                    .simulate(new double[][] {{0, 0}}, new int[3000], new SplittableRandom(1)),
            List.of());

    @Test
    @Tag("long")
    void findsTheGeneratingFactorsAndLoadings() {
        Exploration found = Exploration.of(SURVEY, 3, OptionalInt.empty(), UNHURRIED, 2, Monitor.SILENT);
        assertThat(found.pattern()).containsExactly(Surveys.items(1, 3, 5, 7, 8), Surveys.items(2, 4, 6, 7));
        for (int j = 0; j < 8; j++) {
            assertThat(new double[] {found.best().loadings()[0][j], found.best().loadings()[1][j]})
                    .containsExactly(LOADINGS[j], within(0.25));
        }
        assertThatThrownBy(() -> Exploration.of(SURVEY, 0, OptionalInt.of(5), UNHURRIED, 1, Monitor.SILENT))
                .hasMessageContaining("not identified");
    }

    /**
     * The maxima are from benchmark/peers/explore.py with SciPy 1.17.1, which has its own optimiser and integrates over 131,072
     * Sobol points.
     */
    @Test
    @Tag("long")
    void theExamplesLogLikelihoodsAreThoseOfAnIndependentFit() throws IOException {
        List<String[]> rows = Files.readAllLines(Path.of("../test-data/example/survey.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        float[][] answers = IntStream.range(3, 13)
                .mapToObj(column -> Vectors.toFloats(rows.stream()
                        .mapToDouble(row ->
                                Set.of("", "NA").contains(row[column]) ? Double.NaN : Double.parseDouble(row[column]))
                        .toArray()))
                .toArray(float[][]::new);
        Exploration found = explore(binary(answers), 2);
        assertThat(logLikelihoods(found))
                .isSorted()
                .containsExactly(new double[] {-2085.57, -2000.95, -1993.20, -1990.15, -1988.73}, within(1.5));
        assertThat(found.pattern()).containsExactly(Surveys.items(1, 2, 3, 4, 5, 6), Surveys.items(7, 8, 9, 10));
    }

    /** One factor is true, so further ones gain little. Sharp items give the skewed posteriors that are hard to integrate. */
    @ParameterizedTest
    @CsvSource({"60, 0.5", "60, 3", "200, 1.5", "400, 3"})
    @Tag("long")
    void theLogLikelihoodNeverFallsWithMoreFactors(int households, double loading) {
        for (int seed = 1; seed <= 2; seed++) {
            assertThat(logLikelihoods(explore(oneFactor(households, loading, seed), 2)))
                    .as("seed %d", seed)
                    .hasSize(5)
                    .isSorted();
        }
    }

    @Test
    @Tag("long")
    void theThreadsAndTheWayOfAskingChangeNothing() {
        Exploration alone = Exploration.of(SURVEY, 0, OptionalInt.of(2), UNHURRIED, 1, Monitor.SILENT);
        assertThat(alone.fits()).hasSize(1);
        assertThat(alone.best().loadings())
                .isDeepEqualTo(Exploration.of(SURVEY, 2, OptionalInt.empty(), UNHURRIED, 3, Monitor.SILENT)
                        .fits()
                        .get(1)
                        .loadings());
    }

    /** A large survey is explored on some of its rows, and in those an item may be any of these. */
    @Test
    void anItemThatIsConstantUnansweredOrRepeatedDoesNoHarm() {
        float[][] answers = oneFactor(200, 1.5, 1).answers();
        Arrays.fill(answers[0], 0);
        Arrays.fill(answers[1], Float.NaN);
        answers[2] = answers[3];
        Exploration found = explore(binary(answers), 2);
        assertThat(DoubleStream.of(logLikelihoods(found)))
                .allMatch(Double::isFinite)
                .isSorted();
        assertThat(found.fits().get(0).loadings()[0][1]).isCloseTo(0, within(0.1));
    }

    private static Survey oneFactor(int households, double loading, int seed) {
        SurveySimulator truth = new SurveySimulator(
                IntStream.range(0, 10)
                        .mapToDouble(j -> loading * (0.5 - 0.2 * j))
                        .toArray(),
                Collections.nCopies(10, new double[] {loading}).toArray(double[][]::new),
                new double[1],
                new double[] {1},
                new double[][] {{1}});
        return Surveys.of(
                truth.simulate(new double[][] {{0, 0}}, new int[households], new SplittableRandom(seed)), List.of());
    }

    private static Survey binary(float[][] answers) {
        List<Item> items = IntStream.rangeClosed(1, answers.length)
                .mapToObj(j -> Item.of("q" + j, List.of("0", "1")))
                .toList();
        return new Survey(items, answers, List.of(), List.of(), new double[0][]);
    }

    private static Exploration explore(Survey survey, int threads) {
        return Exploration.of(survey, 6, OptionalInt.empty(), UNHURRIED, threads, Monitor.SILENT);
    }

    private static double[] logLikelihoods(Exploration found) {
        return found.fits().stream().mapToDouble(ExploratoryFit::logLikelihood).toArray();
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

    @Test
    void withNoTimeItStopsAtOneFactorOrStillGroupsTheItemsOfTheWantedNumber() {
        Deadline passed = Deadline.after(0);
        assertThat(Exploration.of(SURVEY, 3, OptionalInt.empty(), passed, 1, Monitor.SILENT)
                        .fits())
                .hasSize(1);
        Exploration hurried = Exploration.of(SURVEY, 0, OptionalInt.of(2), passed, 1, Monitor.SILENT);
        Exploration whole = Exploration.of(SURVEY, 0, OptionalInt.of(2), UNHURRIED, 1, Monitor.SILENT);
        assertThat(hurried.best().aic()).isGreaterThan(whole.best().aic());
        assertThat(hurried.pattern()).containsExactlyInAnyOrderElementsOf(whole.pattern());
    }
}
