package org.latentmap.internal.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.model.ScaleVariable;

/** What {@link ItemLikelihoodTest} cannot tell: the parametrisation, and large counts. */
class NegativeBinomialLikelihoodTest {
    private static final ItemLikelihood LIKELIHOOD = Item.count("q").likelihood();

    /** The values are those of dnbinom(count, mu = mean, size = dispersion, log = TRUE) in R 4.2.2. */
    @ParameterizedTest
    @CsvSource({
        "0, 0.3, 0.4, -0.223846315174169",
        "3, 2.5, 0.05, -4.27686094898705",
        "7, 4, 2, -2.95603879241353",
        "723, 35, 0.6, -17.7709139858229",
        "1, 900, 30, -99.6512085757152",
        "250, 240, 1e6, -3.88557595191724",
        "5000000, 4e6, 12, -15.4306542030469",
        "2, 1e-9, 3, -41.8519967836676"
    })
    void theDensityIsThatOfR(float count, double mean, double dispersion, double expected) {
        ItemResponse response = LIKELIHOOD.response(new double[] {dispersion});
        assertThat(response.at(count, Math.log(mean)).logDensity()).isCloseTo(expected, within(1e-9));
        double ofTerm = term(count)
                .replaceBySlopes(
                        new double[] {Math.log(mean)}, new double[] {Math.log(dispersion)}, new double[1], true);
        assertThat(ofTerm).isCloseTo(expected, within(1e-9));
    }

    private static ItemTerm term(float... counts) {
        return LIKELIHOOD.term(new ItemAnswers(counts), ScaleVariable::usualPrior);
    }

    @Test
    void theSlopeInTheDispersionHoldsAcrossWideGapsBetweenCounts() {
        ItemTerm term = term(0, 3, 3, 400, 410, 90_000);
        double[] slope = new double[1];
        DoubleUnaryOperator logPosterior = at -> term.logPrior(new double[] {at})
                + term.replaceBySlopes(new double[] {-1, 2, 0, 5, 7, 11}, new double[] {at}, slope, true);
        double difference = (logPosterior.applyAsDouble(0.5001) - logPosterior.applyAsDouble(0.4999)) / 0.0002;
        assertThat(logPosterior.applyAsDouble(0.5)).isFinite();
        assertThat(slope[0]).isCloseTo(difference, within(1e-6));
    }

    @Test
    void anExtremePredictorLeavesTheDensityAndItsSlopeFinite() {
        ItemResponse response = LIKELIHOOD.response(new double[] {2});
        assertThat(response.at(5, 1000).logDensity()).isFinite();
        assertThat(response.slope()).isEqualTo(-2);
        assertThat(response.at(5, -1000).logDensity()).isFinite();
        assertThat(response.slope()).isEqualTo(5);
    }

    /** The bound is that of the contract test. A whole dispersion makes it Pascal's distribution. */
    @ParameterizedTest
    @CsvSource({"60, 3", "5000, 100000"})
    void largeCountsAreSimulatedFromTheirDistribution(double mean, int dispersion) {
        int draws = 100_000;
        RandomGenerator random = new SplittableRandom(1);
        ItemResponse response = LIKELIHOOD.response(new double[] {dispersion});
        double[] counts = DoubleStream.generate(() -> response.simulate(Math.log(mean), random))
                .limit(draws)
                .sorted()
                .toArray();
        PascalDistribution exact = PascalDistribution.of(dispersion, dispersion / (dispersion + mean));
        for (int i = 1; i < draws; i++) {
            if (counts[i] > counts[i - 1]) {
                assertThat((double) i / draws)
                        .isCloseTo(
                                exact.cumulativeProbability((int) counts[i - 1]),
                                within(Math.sqrt(Math.log(2e4) / (2 * draws))));
            }
        }
    }
}
