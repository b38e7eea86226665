package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.spifa.criteria.ItemFit;
import org.latentmap.internal.spifa.criteria.Pointwise;
import org.latentmap.internal.spifa.criteria.SpifaDic;
import org.latentmap.internal.spifa.explore.Exploration;
import org.latentmap.internal.spifa.model.Constraint;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Effort;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;

/** Count items and their effort, through the sampler, the criteria and the exploration. */
class CountsTest {
    /** A simulated survey and its posterior by JAGS 4.3.1. reference.R in that folder made both. */
    private static final Path REFERENCE = Path.of("src/test/resources/counts");

    private static final ModelSpec MODEL = new ModelSpec(
            List.of(new FactorSpec("a", Surveys.items(1, 2, 3, 4), null, null)),
            List.of(),
            Map.of(),
            Map.of(),
            Map.of("loading[q1,a]", new Constraint(false, 1)),
            ModelSpec.DEFAULT_LKJ,
            false);

    private static List<String[]> rows(String file, String separator) throws IOException {
        return Files.readAllLines(REFERENCE.resolve(file)).stream()
                .skip(1)
                .map(line -> line.split(separator, -1))
                .toList();
    }

    /** Three counts and a binary item, with each effort multiplied by a number. */
    private static Survey survey(double unit) throws IOException {
        List<String[]> rows = rows("survey.csv", ",");
        double[][] columns = IntStream.range(0, 5)
                .mapToObj(column -> rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row[column]))
                        .toArray())
                .toArray(double[][]::new);
        Vectors.scale(columns[0], unit);
        return new Survey(
                        List.of(Item.count("q1"), Item.count("q2"), Item.count("q3"), Item.of("q4", List.of("0", "1"))),
                        Arrays.stream(columns, 1, 5).map(Vectors::toFloats).toArray(float[][]::new),
                        List.of(),
                        List.of(),
                        new double[0][])
                .withEffort(new Effort("effort", columns[0]));
    }

    private static SpifaFit fit(Survey survey, ModelSpec model, int draws) {
        SamplerSettings settings =
                new SamplerSettings(1, 2, 300, OptionalInt.of(draws), Double.POSITIVE_INFINITY, 2, Long.MAX_VALUE);
        return Spifa.fit(survey, model, FieldMethod.DENSE, settings, Monitor.SILENT);
    }

    /** In another unit of effort, the counts' easiness must move by its logarithm, and nothing else may move. */
    @ParameterizedTest
    @CsvSource({"1", "3600"})
    @Tag("long")
    void thePosteriorIsThatOfJagsInAnyUnitOfEffort(double unit) throws IOException {
        SpifaFit fit = fit(survey(unit), MODEL, 2500);
        List<String[]> reference = rows("posterior.csv", ";");
        assertThat(reference.stream().map(row -> row[0]))
                .containsExactlyInAnyOrderElementsOf(fit.draws().variables());
        for (String[] row : reference) {
            double shift = row[0].matches("easiness\\[q[123]]") ? Math.log(unit) : 0;
            double[][] chains = Arrays.stream(fit.draws().of(row[0]))
                    .map(chain -> Arrays.stream(chain)
                            .map(value -> Boolean.parseBoolean(row[1]) ? Math.log(value) : value + shift)
                            .toArray())
                    .toArray(double[][]::new);
            Summary found = Summary.of(row[0], chains);
            // Four Monte Carlo standard errors of each difference. That of an sd is taken to be that of the mean.
            double error = found.sd() / Math.sqrt(found.ess());
            assertThat(found.ess()).as(row[0]).isGreaterThan(500);
            assertThat(found.mean())
                    .as("mean of " + row[0])
                    .isCloseTo(Double.parseDouble(row[2]), within(4 * Math.hypot(error, Double.parseDouble(row[4]))));
            assertThat(found.sd())
                    .as("sd of " + row[0])
                    .isCloseTo(Double.parseDouble(row[3]), within(4 * Math.hypot(error, Double.parseDouble(row[5]))));
        }
    }

    @Test
    void theUsualPriorOfAnEasinessIsCentredOnTheRate() {
        Survey survey = new Survey(
                        List.of(Item.count("q1")),
                        new float[][] {{3, Float.NaN, 6}},
                        List.of(),
                        List.of(),
                        new double[0][])
                .withEffort(new Effort("hours", new double[] {4, Double.NaN, 15}));
        NormalPrior prior = MODEL.easinessPrior(survey, 0);
        assertThat(prior.mean()).isCloseTo(Math.log(9.5 / 19), within(1e-12));
        assertThat(prior.sd()).isEqualTo(5);
    }

    /** A count of hundreds where a fraction is expected would throw an undamped Newton's method from tail to tail. */
    @ParameterizedTest
    @CsvSource({"4, 0, 0.5", "700, 90, -3", "0, NaN, 6", "NaN, 12, 0"})
    void aHouseholdsIntegralMatchesASumOverAFineGrid(float first, float second, double offset) {
        float[] counts = {first, second};
        double[] loadings = {1.5, 0.8};
        int[] dispersions = {2, 9};
        double exact = 0;
        for (double theta = -10; theta < 10; theta += 0.01) {
            double term = 0.01 * StandardNormal.density(theta);
            for (int j = 0; j < 2; j++) {
                double mean = Math.exp(0.2 + offset + loadings[j] * theta);
                PascalDistribution count =
                        PascalDistribution.of(dispersions[j], dispersions[j] / (dispersions[j] + mean));
                term *= Float.isNaN(counts[j]) ? 1 : count.probability((int) counts[j]);
            }
            exact += term;
        }
        double[][] covariance = {{1}};
        Parameters parameters = new Parameters(
                new double[] {0.2, 0.2},
                new double[][] {{2}, {9}},
                new double[][] {{1.5}, {0.8}},
                null,
                null,
                covariance,
                null);
        HouseholdIntegral integral =
                new HouseholdIntegral(List.of(Item.count("a"), Item.count("b")), parameters, covariance);
        RandomGenerator random = new SplittableRandom(1);
        double[] estimates = DoubleStream.generate(() -> integral.logDensity(
                        counts, new double[] {offset, offset}, new double[1], HouseholdIntegral.points(1, random)))
                .limit(200)
                .toArray();
        assertThat(Vectors.mean(estimates)).isCloseTo(Math.log(exact), within(0.02));
        assertThat(Math.sqrt(Vectors.variance(estimates))).isLessThan(0.06);
    }

    @Test
    void theCriteriaAndTheChecksOfItemFitTakeTheEffort() throws IOException {
        Survey survey = survey(1);
        SpifaFit fit = fit(survey, MODEL, 200);
        SpifaFit inSeconds = fit(survey(3600), MODEL, 200);
        SpifaFit without = fit(
                new Survey(survey.items(), survey.answers(), survey.positions(), List.of(), new double[0][]),
                MODEL,
                200);
        assertThat(logScore(inSeconds)).isCloseTo(logScore(fit), within(2.0));
        assertThat(logScore(without)).isLessThan(logScore(fit) - 10);
        // The effective number of parameters lies between none and all the scores and item parameters.
        assertThat(SpifaDic.of(inSeconds).effectiveParameters()).isBetween(0.0, 36.0 + 11);
        assertThat(ItemFit.of(inSeconds)).noneMatch(ItemFit::isPoor);
    }

    private static double logScore(SpifaFit fit) {
        return Arrays.stream(Pointwise.of(fit, 1, Monitor.SILENT))
                .mapToDouble(draws -> Vectors.logSumExp(draws) - Math.log(draws.length))
                .sum();
    }

    /** Of three draws, one has a loading so large that its expected count, exp(32), would swamp an average. */
    @Test
    void aMapOfACountIsTheMedianOverTheDraws() throws IOException {
        SpifaFit fit = fit(survey(1), MODEL, 20).thinned(3);
        Quantity.Response response = SpifaQuantities.item(fit, 0).response().orElseThrow();
        assertThat(response.overDraws(new double[] {1, 0, -1}, new double[] {0.4, 8, 1}))
                .isCloseTo(Math.exp(1.08), within(1e-12));
    }

    /** The effort varies more than the factors do, and would pass for one factor that all the counts share. */
    @Test
    void explorationFindsTheFactorsBehindTheEffort() {
        RandomGenerator random = new SplittableRandom(1);
        int households = 600;
        double[] efforts = random.doubles(households, 0, 4).map(Math::exp).toArray();
        double[][] theta = {Vectors.gaussian(households, random), Vectors.gaussian(households, random)};
        float[][] counts = new float[8][households];
        for (int j = 0; j < counts.length; j++) {
            for (int i = 0; i < households; i++) {
                counts[j][i] = CountModel.count(efforts[i] * Math.exp(0.4 * j - 2 + 0.8 * theta[j % 2][i]), 3, random);
            }
        }
        List<Item> items =
                Surveys.items(1, 2, 3, 4, 5, 6, 7, 8).stream().map(Item::count).toList();
        Survey survey = new Survey(items, counts, List.of(), List.of(), new double[0][])
                .withEffort(new Effort("hours", efforts));
        Exploration found = Exploration.of(
                survey, 3, OptionalInt.empty(), Deadline.after(Double.POSITIVE_INFINITY), 1, Monitor.SILENT);
        assertThat(found.pattern()).containsExactlyInAnyOrder(Surveys.items(1, 3, 5, 7), Surveys.items(2, 4, 6, 8));
    }
}
