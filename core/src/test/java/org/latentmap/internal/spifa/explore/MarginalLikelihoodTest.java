package org.latentmap.internal.spifa.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemAnswers;
import org.latentmap.internal.survey.Survey;

/** Against a sum over a fine grid of the factors. */
class MarginalLikelihoodTest {
    private static final int HOUSEHOLDS = 150;
    private static final List<Item> MIXED = List.of(
            Item.of("a", List.of("0", "1")),
            Item.of("b", List.of("0", "1")),
            Item.of("c", List.of("0", "1", "2", "3")),
            Item.continuous("d", Item.Scale.NONE),
            Item.of("e", List.of("0", "1")),
            Item.of("f", List.of("0", "1", "2")));

    /** By item: two loadings, and then the margin's coordinates. */
    private static final double[][] COORDINATES = {
        {2, 0.3, 0.5},
        {1.5, -0.5, 1},
        {1, 1, -0.8, -0.4, 0},
        {0.2, 0.7, 0.1, 0.6},
        {2.5, 0.2, -0.3},
        {0, 1.4, -0.2, 0.1}
    };

    private final Workers workers = new Workers(2);

    @AfterEach
    void closeWorkers() {
        workers.close();
    }

    /** From the model, with one answer in ten missing. */
    private static Survey simulate(List<Item> items, double[][] coordinates) {
        RandomGenerator random = new SplittableRandom(1);
        float[][] answers = new float[items.size()][HOUSEHOLDS];
        for (int i = 0; i < HOUSEHOLDS; i++) {
            double[] theta = Vectors.gaussian(2, random);
            for (int j = 0; j < items.size(); j++) {
                ItemParameters item = ItemParameters.at(
                        items.get(j).likelihood().latentResponses(new ItemAnswers(answers[j])), 2, coordinates[j]);
                double response =
                        random.nextGaussian(Vectors.dot(item.loadings(), theta), Math.sqrt(item.noiseVariance()));
                double answer = item.continuous()
                        ? item.margin()[0] + response
                        : (double) Arrays.stream(item.margin())
                                .filter(cut -> cut < response)
                                .count();
                answers[j][i] = random.nextDouble() < 0.1 ? Float.NaN : (float) answer;
            }
        }
        return new Survey(items, answers, List.of(), List.of(), new double[0][]);
    }

    /** The trapezoidal rule, which for so smooth an integrand is exact to many digits. It returns the integral, then the means. */
    private static double[] onAGrid(ItemParameters[] items, float[] answers) {
        double step = 0.25;
        double[] sums = new double[3];
        for (int point = 0; point < 49 * 49; point++) {
            double[] theta = {step * (point % 49 - 24), step * (Math.floorDiv(point, 49) - 24)};
            double weight = step * step * StandardNormal.density(theta[0]) * StandardNormal.density(theta[1]);
            for (int j = 0; j < items.length; j++) {
                weight *= Float.isNaN(answers[j])
                        ? 1
                        : likelihood(items[j], answers[j], Vectors.dot(items[j].loadings(), theta));
            }
            Vectors.addScaled(sums, weight, new double[] {1, theta[0], theta[1]});
        }
        return new double[] {sums[0], sums[1] / sums[0], sums[2] / sums[0]};
    }

    private static double likelihood(ItemParameters item, float answer, double eta) {
        double[] margin = item.margin();
        if (item.continuous()) {
            return StandardNormal.density((answer - margin[0] - eta) / Math.sqrt(margin[1])) / Math.sqrt(margin[1]);
        }
        int category = (int) answer;
        return (category == margin.length ? 1 : StandardNormal.cdf(margin[category] - eta))
                - (category == 0 ? 0 : StandardNormal.cdf(margin[category - 1] - eta));
    }

    @Test
    void theLikelihoodAndTheScoresAreThoseOfQuadrature() {
        Survey survey = simulate(MIXED, COORDINATES);
        MarginalLikelihood likelihood = new MarginalLikelihood(survey.latentResponses(), 2, workers);
        double[][] scores = likelihood.scores(COORDINATES);
        double exact = 0;
        for (int i = 0; i < HOUSEHOLDS; i++) {
            double[] grid = onAGrid(likelihood.parameters(COORDINATES), survey.answersOf(i));
            exact += Math.log(grid[0]);
            assertThat(new double[] {scores[0][i], scores[1][i]})
                    .containsExactly(new double[] {grid[1], grid[2]}, within(0.01));
        }
        assertThat(likelihood.logLikelihood(COORDINATES)).isCloseTo(exact, within(0.0005 * HOUSEHOLDS));
        assertThat(likelihood.refinedAt(COORDINATES, 512).logLikelihood(COORDINATES))
                .isCloseTo(exact, within(0.0005 * HOUSEHOLDS));
    }

    /** Eight items as sharp as those of a food insecurity scale, where expectation propagation alone is not enough. */
    @Test
    void samplingMendsTheLikelihoodOfSharpItems() {
        List<Item> items = IntStream.range(0, 8)
                .mapToObj(j -> Item.of("q" + j, List.of("0", "1")))
                .toList();
        double[][] coordinates = IntStream.range(0, 8)
                .mapToObj(j -> new double[] {3, 0.3 * j - 1, 0.1 * j})
                .toArray(double[][]::new);
        Survey survey = simulate(items, coordinates);
        MarginalLikelihood likelihood = new MarginalLikelihood(survey.latentResponses(), 2, workers);
        double exact = onAGrid(likelihood.parameters(coordinates), survey);
        assertThat(likelihood.logLikelihood(coordinates)).isNotCloseTo(exact, within(0.0005 * HOUSEHOLDS));
        assertThat(likelihood.refinedAt(coordinates, 512).logLikelihood(coordinates))
                .isCloseTo(exact, within(0.0005 * HOUSEHOLDS));
    }

    private static double onAGrid(ItemParameters[] items, Survey survey) {
        return IntStream.range(0, HOUSEHOLDS)
                .mapToDouble(i -> Math.log(onAGrid(items, survey.answersOf(i))[0]))
                .sum();
    }

    @Test
    void forContinuousItemsItIsExact() {
        List<Item> items = Stream.of("a", "b", "c")
                .map(name -> Item.continuous(name, Item.Scale.NONE))
                .toList();
        double[][] coordinates = {{0.8, 0.1, 0.2, 0.6}, {0.5, -0.5, 0, 0.7}, {0.1, 0.7, -0.3, 0.6}};
        Survey survey = simulate(items, coordinates);
        MarginalLikelihood likelihood = new MarginalLikelihood(survey.latentResponses(), 2, workers);
        double exact = onAGrid(likelihood.parameters(coordinates), survey);
        assertThat(likelihood.logLikelihood(coordinates)).isCloseTo(exact, within(1e-4));
    }

    @Test
    void emptyFactorsChangeNothing() {
        Survey survey = simulate(MIXED, COORDINATES);
        double[][] padded = Arrays.stream(COORDINATES)
                .map(own -> DoubleStream.concat(DoubleStream.of(0, 0, 0), Arrays.stream(own))
                        .toArray())
                .toArray(double[][]::new);
        assertThat(new MarginalLikelihood(survey.latentResponses(), 5, workers).logLikelihood(padded))
                .isCloseTo(
                        new MarginalLikelihood(survey.latentResponses(), 2, workers).logLikelihood(COORDINATES),
                        within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theGradientIsThatOfTheObjective(boolean refined) {
        MarginalLikelihood quick =
                new MarginalLikelihood(simulate(MIXED, COORDINATES).latentResponses(), 2, workers);
        MarginalLikelihood likelihood = refined ? quick.refinedAt(COORDINATES, 64) : quick;
        double[] position = MarginalLikelihood.position(COORDINATES);
        double[] gradient = new double[position.length];
        double[] unused = new double[position.length];
        // Each call goes on from the last one's sites, so a few of them settle the sites to many digits.
        IntStream.range(0, 4).forEach(call -> likelihood.penalised(position, gradient));
        for (int i = 0; i < position.length; i++) {
            double[] moved = position.clone();
            moved[i] += 1e-4;
            double up = likelihood.penalised(moved, unused);
            moved[i] -= 2e-4;
            assertThat(gradient[i])
                    .as("coordinate %d", i)
                    .isCloseTo((up - likelihood.penalised(moved, unused)) / 2e-4, within(5e-3));
        }
    }
}
