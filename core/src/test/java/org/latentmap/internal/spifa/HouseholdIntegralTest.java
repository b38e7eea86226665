package org.latentmap.internal.spifa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.numeric.NormalInterval;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Item;

class HouseholdIntegralTest {
    private static final List<Item> ITEMS = List.of(
            Item.of("a", List.of("0", "1")),
            Item.of("b", List.of("1", "2", "3")),
            Item.continuous("c", Item.Scale.NONE),
            Item.of("d", List.of("0", "1")));

    @ParameterizedTest
    @CsvSource({"1, 2, 0.4, 1", "0, 0, NaN, 0", "1, 1, -2, NaN"})
    void matchesASumOverAFineGrid(float a, float b, float c, float d) {
        double[][] covariance = {{1, 0.6}, {0.6, 2}};
        Parameters parameters = new Parameters(
                new double[] {0.3, 0, -0.2, -1},
                new double[][] {{0}, {-0.5, 0.7}, {0.6}, {0}},
                new double[][] {{2, 0}, {1.2, 0.5}, {0, 0.7}, {0, 1.5}},
                null,
                null,
                covariance,
                null);
        double exact = 0;
        for (double x = -6; x < 6; x += 0.05) {
            for (double y = -6; y < 6; y += 0.05) {
                double first = 0.5 + x;
                double second = 0.6 * x + Math.sqrt(1.64) * y;
                double[] bounds = {-1e3, -0.5, 0.7, 1e3};
                double eta = 1.2 * first + 0.5 * second;
                exact += 0.0025
                        * StandardNormal.density(x)
                        * StandardNormal.density(y)
                        * StandardNormal.cdf((2 * a - 1) * (0.3 + 2 * first))
                        * (StandardNormal.cdf(bounds[(int) b + 1] - eta) - StandardNormal.cdf(bounds[(int) b] - eta))
                        * (Float.isNaN(c) ? 1 : StandardNormal.density((c + 0.2 - 0.7 * second) / 0.6) / 0.6)
                        * (Float.isNaN(d) ? 1 : StandardNormal.cdf((2 * d - 1) * (1.5 * second - 1)));
            }
        }
        HouseholdIntegral integral = new HouseholdIntegral(ITEMS, parameters, covariance);
        RandomGenerator random = new SplittableRandom(1);
        double[] estimates = DoubleStream.generate(() -> integral.logDensity(
                        new float[] {a, b, c, d},
                        new double[4],
                        new double[] {0.5, 0},
                        HouseholdIntegral.points(2, random)))
                .limit(400)
                .toArray();
        System.out.printf(
                "integral: bias %.4f, sd %.4f%n",
                Vectors.mean(estimates) - Math.log(exact), Math.sqrt(Vectors.variance(estimates)));
        assertThat(Vectors.mean(estimates)).isCloseTo(Math.log(exact), within(0.02));
        assertThat(Math.sqrt(Vectors.variance(estimates))).isLessThan(0.06);
    }

    @ParameterizedTest
    @CsvSource({"-1, 0.5", "-30, -29", "8, 9", "-Infinity, -7", "6, Infinity", "0, 1e-7"})
    void anIntervalKeepsItsDigitsInTheTails(double low, double high) {
        NormalInterval interval = new NormalInterval();
        interval.set(low, high);
        double exact = NormalDistribution.of(0, 1).probability(low, high);
        assertThat(interval.log()).isCloseTo(Math.log(exact), within(1e-5));
        assertThat(interval.highSlope()).isCloseTo(StandardNormal.density(high) / exact, withinPercentage(0.01));
        assertThat(interval.lowSlope()).isCloseTo(-StandardNormal.density(low) / exact, withinPercentage(0.01));
    }
}
