package org.latentmap.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latentmap.internal.model.ScaleVariable;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;

/** The contract of {@link ItemLikelihood}. A new type of item does not compile here until it has an example. */
class ItemLikelihoodTest {
    private static final double[] PREDICTORS = {-1.5, 0.2, 1.3};
    private static final int HOUSEHOLDS = 45;

    /**
     * An item at some values of its ancillary parameters.
     *
     * @param support its answers in increasing order, or a fine grid of them, which holds all but a negligible mass
     * @param spacing that of the grid, or 1 for discrete answers
     */
    record Example(String name, Item item, double[] coordinates, double[] support, double spacing) {
        ItemLikelihood likelihood() {
            return item.likelihood();
        }

        ItemTerm term(float[] answers) {
            return likelihood().term(new ItemAnswers(answers), ScaleVariable::usualPrior);
        }

        double[] ancillary() {
            return term(new float[0]).ancillary(coordinates);
        }

        ItemResponse response() {
            return likelihood().response(ancillary());
        }

        /** The mean of a function of the answer, by summing over the support. */
        double mean(double eta, DoubleUnaryOperator function) {
            ItemResponse response = response();
            return Arrays.stream(support)
                    .map(answer -> spacing
                            * Math.exp(response.at((float) answer, eta).logDensity())
                            * function.applyAsDouble(answer))
                    .sum();
        }

        /** One for each predictor, with every seventh missing. */
        float[] simulate(double[] predictors) {
            RandomGenerator random = new SplittableRandom(2);
            ItemResponse response = response();
            return Vectors.toFloats(IntStream.range(0, predictors.length)
                    .mapToDouble(i -> i % 7 == 3 ? Double.NaN : response.simulate(predictors[i], random))
                    .toArray());
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Example> examples() {
        return Arrays.stream(Item.Type.values()).flatMap(type -> switch (type) {
            case BINARY -> Stream.of(discrete("binary", Item.of("q", List.of("no", "yes")), 2));
            case ORDINAL ->
                Stream.of(
                        discrete("ordinal", Item.of("q", List.of("low", "middle", "high")), 3, 0.2),
                        discrete("numbered", Item.of("q", List.of("0", "1", "5", "7")), 4, -1, 0.4));
            case CONTINUOUS ->
                Stream.of(
                        continuous("continuous", new Item.Scale(false, 0, 10, 3)),
                        continuous("logarithmic", new Item.Scale(true, 0.5, 1, 0.4)));
            case COUNT ->
                Stream.of(
                        discrete("clumped count", Item.count("q"), 5000, -0.9),
                        discrete("count", Item.count("q"), 1000, 1),
                        discrete("nearly Poisson count", Item.count("q"), 200, 8));
        });
    }

    private static Example discrete(String name, Item item, int answers, double... coordinates) {
        return new Example(
                name,
                item,
                coordinates,
                IntStream.range(0, answers).asDoubleStream().toArray(),
                1);
    }

    private static Example continuous(String name, Item.Scale scale) {
        double spacing = 1.0 / 512;
        double[] grid = DoubleStream.iterate(-12, x -> x < 12, x -> x + spacing).toArray();
        return new Example(name, Item.continuous("q", scale), new double[] {-0.4}, grid, spacing);
    }

    private static double derivative(DoubleUnaryOperator function, double at) {
        return (function.applyAsDouble(at + 1e-5) - function.applyAsDouble(at - 1e-5)) / 2e-5;
    }

    private static double[] predictors(int households) {
        return Vectors.gaussian(households, new SplittableRandom(1));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theDensityHasMassOne(Example example) {
        for (double eta : PREDICTORS) {
            assertThat(example.mean(eta, answer -> 1)).isCloseTo(1, within(1e-7));
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theJacobianIsThatOfTheSurveysUnits(Example example) {
        ItemLikelihood likelihood = example.likelihood();
        double expected = likelihood.label(1).isPresent() ? 0 : -Math.log(derivative(likelihood.values(), 1));
        assertThat(likelihood.logJacobian(1)).isCloseTo(expected, within(1e-8));
        assertThat(likelihood.label(1).isPresent()).isEqualTo(example.spacing() == 1);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void aMissingAnswerSaysNothing(Example example) {
        ItemResponse response = example.response().at(Float.NaN, 0.7);
        assertThat(new double[] {response.logDensity(), response.slope(), response.curvature()})
                .containsExactly(0, 0, 0);
        assertThat(response.roughProbability(Float.NaN, 0.7)).isEqualTo(1);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theSlopeAndTheCurvatureMatchFiniteDifferences(Example example) {
        ItemResponse response = example.response();
        for (float answer : example.simulate(predictors(HOUSEHOLDS))) {
            for (double eta : PREDICTORS) {
                double slope = derivative(x -> response.at(answer, x).logDensity(), eta);
                double curvature = -derivative(x -> response.at(answer, x).slope(), eta);
                // The normal distribution function comes from a table, whose derivatives have fewer digits.
                assertThat(response.at(answer, eta).slope()).isCloseTo(slope, within(1e-4 * (1 + Math.abs(slope))));
                assertThat(response.curvature()).isCloseTo(curvature, within(1e-3 * (1 + curvature)));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void aSafeNewtonStepNeverLowersTheDensity(Example example) {
        ItemResponse response = example.response();
        for (float answer : example.simulate(predictors(HOUSEHOLDS))) {
            for (double eta = -6; eta <= 6; eta += 0.5) {
                // Under a weak normal prior about eta, as in the integral over a household's factors.
                double before = response.at(answer, eta).logDensity();
                double step = response.slope() / (response.curvature() + 0.1);
                step = Math.copySign(Math.min(Math.abs(step), response.maxNewtonStep()), step);
                assertThat(response.at(answer, eta + step).logDensity() - 0.05 * step * step)
                        .isGreaterThanOrEqualTo(before - 1e-8);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theRoughProbabilityIsTheDensityOrZero(Example example) {
        ItemResponse response = example.response();
        double rough = response.roughProbability(1, 0.2);
        assertThat(rough)
                .satisfiesAnyOf(
                        value -> assertThat(value).isZero(),
                        value -> assertThat(value)
                                .isCloseTo(Math.exp(response.at(1, 0.2).logDensity()), within(1e-9)));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theInformationIsTheVarianceOfTheSlope(Example example) {
        ItemResponse response = example.response();
        for (double eta : PREDICTORS) {
            double variance = example.mean(
                    eta, answer -> Math.pow(response.at((float) answer, eta).slope(), 2));
            assertThat(response.information(eta)).isCloseTo(variance, withinPercentage(1e-3));
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theCharacteristicCurveRisesFromZeroToOne(Example example) {
        double[] curve = DoubleStream.of(-40, -1.5, 0.2, 1.3, 40)
                .map(example.response()::characteristic)
                .toArray();
        assertThat(curve).isSorted().doesNotHaveDuplicates();
        assertThat(new double[] {curve[0], curve[4]}).containsExactly(new double[] {0, 1}, within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theExpectationIsTheMeanOverTheDensityAndANormalPredictor(Example example) {
        ItemLikelihood likelihood = example.likelihood();
        double mean = -0.3;
        double sd = 0.5;
        double byQuadrature = DoubleStream.iterate(-6, z -> z <= 6, z -> z + 0.5)
                .map(z -> 0.5 * StandardNormal.density(z) * example.mean(mean + sd * z, likelihood.values()))
                .sum();
        assertThat(likelihood.expectation(example.ancillary()).applyAsDouble(mean, sd * sd))
                .isCloseTo(byQuadrature, withinPercentage(1e-3));
    }

    /** By the Dvoretzky-Kiefer-Wolfowitz inequality, a right simulation strays so far less than once in 10,000 times. */
    @ParameterizedTest
    @MethodSource("examples")
    void theSimulationFollowsTheDensityAndTheExpectation(Example example) {
        int draws = 100_000;
        double bound = Math.sqrt(Math.log(2e4) / (2 * draws));
        RandomGenerator random = new SplittableRandom(3);
        ItemResponse response = example.response();
        for (double eta : PREDICTORS) {
            double[] simulated = DoubleStream.generate(() -> response.simulate(eta, random))
                    .limit(draws)
                    .sorted()
                    .toArray();
            double cumulative = 0;
            double distance = 0;
            int below = 0;
            for (double answer : example.support()) {
                cumulative += example.spacing()
                        * Math.exp(response.at((float) answer, eta).logDensity());
                while (below < draws && simulated[below] < answer + example.spacing() / 2) {
                    below++;
                }
                distance = Math.max(distance, Math.abs(cumulative - (double) below / draws));
            }
            assertThat(distance).isLessThan(bound);
            double[] values =
                    Arrays.stream(simulated).map(example.likelihood().values()).toArray();
            assertThat(Vectors.mean(values))
                    .isCloseTo(
                            example.likelihood()
                                    .expectation(example.ancillary())
                                    .applyAsDouble(eta, 0),
                            within(4 * Math.sqrt(Vectors.variance(values) / draws)));
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theTermIsTheSumOfItsAnswers(Example example) {
        double[] predictors = predictors(HOUSEHOLDS);
        float[] answers = example.simulate(predictors);
        ItemResponse response = example.response();
        double[] slopes = predictors.clone();
        double value = example.term(answers)
                .replaceBySlopes(slopes, example.coordinates(), new double[example.coordinates().length], true);
        double sum = 0;
        for (int i = 0; i < HOUSEHOLDS; i++) {
            sum += response.at(answers[i], predictors[i]).logDensity();
            assertThat(slopes[i]).isCloseTo(response.slope(), within(1e-4));
        }
        assertThat(value).isCloseTo(sum, within(1e-5));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void onlyAnItemThatTakesAnEffortGetsOffsetsAndItsTermAddsThem(Example example) {
        double[] predictors = predictors(HOUSEHOLDS);
        float[] answers = example.simulate(predictors);
        double[] efforts = new SplittableRandom(4).doubles(HOUSEHOLDS, 0.2, 5).toArray();
        ItemAnswers offset = new Survey(
                        List.of(example.item()), new float[][] {answers}, List.of(), List.of(), new double[0][])
                .withEffort(new Effort("hours", efforts))
                .answersTo(0);
        ItemTerm term = example.likelihood().term(offset, ScaleVariable::usualPrior);
        double[] unused = new double[example.coordinates().length];
        double[] expected = new double[HOUSEHOLDS];
        Arrays.setAll(expected, i -> predictors[i] + (example.likelihood().takesEffort() ? Math.log(efforts[i]) : 0));
        double value = example.term(answers).replaceBySlopes(expected, example.coordinates(), unused, true);
        assertThat(term.replaceBySlopes(predictors.clone(), example.coordinates(), unused, true))
                .isCloseTo(value, within(1e-10));

        assumeTrue(Lanes.FOUND.isPresent(), "This JVM has no vector instructions.");
        float[] single = Arrays.copyOf(Vectors.toFloats(predictors), Lanes.padded(HOUSEHOLDS));
        term.replaceBySlopes(single, example.coordinates(), unused, Lanes.FOUND.get(), new float[3][single.length]);
        assertThat(Arrays.copyOf(single, HOUSEHOLDS)).containsExactly(Vectors.toFloats(expected), within(1e-3f));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theGradientInTheCoordinatesMatchesFiniteDifferences(Example example) {
        double[] predictors = predictors(HOUSEHOLDS);
        ItemTerm term = example.term(example.simulate(predictors));
        double[] coordinates = example.coordinates();
        double[] gradient = new double[coordinates.length];
        term.replaceBySlopes(predictors.clone(), coordinates, gradient, true);
        assertThat(term.coordinateCount()).isEqualTo(coordinates.length);
        for (int index = 0; index < coordinates.length; index++) {
            int k = index;
            DoubleUnaryOperator logPosterior = x -> {
                double[] moved = coordinates.clone();
                moved[k] = x;
                return term.logPrior(moved)
                        + term.replaceBySlopes(predictors.clone(), moved, new double[moved.length], true);
            };
            assertThat(gradient[k]).isCloseTo(derivative(logPosterior, coordinates[k]), within(1e-4));
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theQuickGradientsMatchTheExactOne(Example example) {
        double[] predictors = predictors(HOUSEHOLDS);
        ItemTerm term = example.term(example.simulate(predictors));
        double[] coordinates = example.coordinates();
        double[] exact = predictors.clone();
        double[] exactGradient = new double[coordinates.length];
        term.replaceBySlopes(exact, coordinates, exactGradient, true);

        double[] quick = predictors.clone();
        double[] gradient = new double[coordinates.length];
        term.replaceBySlopes(quick, coordinates, gradient, false);
        assertThat(quick).containsExactly(exact, within(1e-3));
        assertThat(gradient).containsExactly(exactGradient, within(1e-3));

        assumeTrue(Lanes.FOUND.isPresent(), "This JVM has no vector instructions.");
        int padded = Lanes.padded(HOUSEHOLDS);
        float[] single = Arrays.copyOf(Vectors.toFloats(predictors), padded);
        Arrays.fill(gradient, Double.NaN);
        double sum = term.replaceBySlopes(single, coordinates, gradient, Lanes.FOUND.get(), new float[3][padded]);
        assertThat(single).containsExactly(Arrays.copyOf(Vectors.toFloats(exact), padded), within(1e-3f));
        assertThat(gradient).containsExactly(exactGradient, within(1e-3));
        assertThat(sum).isCloseTo(Vectors.sum(exact), within(1e-3));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theStartAndTheVariablesFitTheParameters(Example example) {
        ItemLikelihood likelihood = example.likelihood();
        float[] answers = example.simulate(predictors(HOUSEHOLDS));
        ItemLikelihood.Start start = likelihood.start(new ItemAnswers(answers));
        ItemTerm term = example.term(answers);
        double[] ancillary = term.ancillary(start.coordinates());
        double[] predictors = new double[HOUSEHOLDS];
        Arrays.fill(predictors, start.easiness());
        assertThat(start.coordinates()).hasSize(term.coordinateCount());
        assertThat(ancillary).hasSize(likelihood.ancillaryCount());
        assertThat(term.replaceBySlopes(predictors, start.coordinates(), new double[term.coordinateCount()], true))
                .isFinite();
        assertThat(term.typicalInformation(start.coordinates())).isPositive();
        assertThat(likelihood.ancillaryVariable().isPresent()).isEqualTo(term.coordinateCount() > 0);
        // The easiness and the coordinates are free, and the summary must tell all of them.
        assertThat(likelihood.variables())
                .hasSize(1 + term.coordinateCount())
                .allSatisfy(variable -> assertThat(variable.value().of(start.easiness(), ancillary))
                        .isFinite())
                .extracting(ItemLikelihood.Variable::name)
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theLatentScoresAreCentredAndRiseWithThePredictor(Example example) {
        double[] predictors = predictors(2000);
        float[] answers = example.simulate(predictors);
        double[] scores =
                example.likelihood().latentResponses(new ItemAnswers(answers)).scores();
        assertThat(scores[3]).isZero();
        assertThat(Vectors.mean(scores)).isCloseTo(0, within(0.1));
        assertThat(Vectors.variance(scores)).isBetween(0.4, 1.5);
        assertThat(Vectors.dot(scores, predictors) / predictors.length).isGreaterThan(0.25);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theAveragedDensityIsTheIntegralOverThePredictor(Example example) {
        ItemResponse response = example.response();
        for (float answer : example.simulate(PREDICTORS)) {
            for (double variance : new double[] {0.01, 1, 9}) {
                DoubleUnaryOperator logIntegral = mean -> Math.log(IntStream.rangeClosed(-2000, 2000)
                        .mapToDouble(node -> node / 200.0)
                        .map(z -> StandardNormal.density(z)
                                * Math.exp(response.at(answer, mean + z * Math.sqrt(variance))
                                        .logDensity())
                                / 200)
                        .sum());
                double[] exact =
                        DoubleStream.of(0.38, 0.4, 0.42).map(logIntegral).toArray();
                response.averaged(answer, 0.4, variance);
                assertThat(response.logDensity()).isCloseTo(exact[1], within(1e-5));
                assertThat(response.slope()).isCloseTo((exact[2] - exact[0]) / 0.04, within(1e-3));
                assertThat(response.curvature()).isCloseTo((2 * exact[1] - exact[0] - exact[2]) / 4e-4, within(1e-3));
            }
        }
    }
}
