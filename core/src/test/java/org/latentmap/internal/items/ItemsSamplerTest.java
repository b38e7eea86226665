package org.latentmap.internal.items;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.criteria.Classification;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.RangePosterior;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;

class ItemsSamplerTest {
    @ParameterizedTest
    @CsvSource({"2, true, true, false", "2, true, true, true", "4, true, false, false", "4, false, true, false"})
    void theGradientIsThatOfTheDensity(int categories, boolean ordered, boolean field, boolean many) {
        SimulatedItems data = SimulatedItems.of(
                new SimulatedItems.Design(
                        categories,
                        ordered,
                        field ? SimulatedItems.Prior.GAUSSIAN : SimulatedItems.Prior.CAR,
                        many
                                ? SimulatedItems.Curve.RASCH
                                : categories == 2 ? SimulatedItems.Curve.GUESSING : SimulatedItems.Curve.DISCRIMINATION,
                        many ? SimulatedItems.Rows.MANY : SimulatedItems.Rows.FEW),
                1);
        RandomGenerator random = new SplittableRandom(2);
        SpatialPrior prior = SpatialPrior.of(data.space(), data.model());
        ItemsPosterior posterior = new ItemsPosterior(
                data.answers(), Tallies.of(data.answers()), data.model(), prior.at(prior.start(random)));
        Calibration.checkGradient(posterior, posterior.start(random));
    }

    @ParameterizedTest
    @CsvSource({"0.03, 0.1", "0.03, 1", "0.3, 0.1", "0.3, 1"})
    void vecchiasDensityIsNearTheExactOne(double length, double nugget) {
        ItemSpace space = new ItemSpace(Layouts.uniform(400, 1000, 1), true);
        double[] parameters =
                DoubleStream.of(1, nugget, length, 1.5 * length).map(Math::log).toArray();
        Conditionals exact = new FieldPrior(space, Kernel.GAUSSIAN, 400).at(parameters);
        Conditionals near = new FieldPrior(space, Kernel.GAUSSIAN, FieldPrior.neighboursFor(400)).at(parameters);
        // Each sd is that of an exact conditional on fewer items, so their log ratios sum to the divergence.
        double divergence = IntStream.range(0, 400)
                .mapToDouble(j -> Math.log(near.sd()[j] / exact.sd()[j]))
                .average()
                .orElseThrow();
        System.out.printf(
                "Length %s, nugget %s: Kullback-Leibler divergence per item %.4f%n", length, nugget, divergence);
        assertThat(divergence).isBetween(0.0, 0.06);
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 700})
    @Tag("long")
    void theKrigedFieldIsThatOfExactKriging(int items) {
        RandomGenerator random = new SplittableRandom(3);
        List<double[]> draws = IntStream.range(0, items < 100 ? 200 : 16)
                .mapToObj(d -> DoubleStream.of(1, 0.3, 0.2, 0.1)
                        .map(value -> Math.log(value) + 0.2 * random.nextGaussian())
                        .toArray())
                .toList();
        double[] worst = krigingErrors(items, draws, random);
        System.out.printf("%d items: kriged mean within %.3f sd, and sd within %.3f%n", items, worst[0], worst[1]);
        assertThat(worst[0]).isLessThan(0.1);
        assertThat(worst[1]).isLessThan(0.05);
    }

    /** The two length scales move together, and the sds have a log sd of 0.02. */
    @ParameterizedTest
    @CsvSource({"NARROW, 0.005", "WIDE, 0.05", "TWO_MODES, 0.01"})
    @Tag("long")
    void theKrigedFieldIsExactWhateverTheLengthsPosterior(RangePosterior posterior, double tolerance) {
        RandomGenerator random = new SplittableRandom(3);
        List<double[]> draws = Stream.generate(() -> posterior.logRatio(random))
                .limit(200)
                .map(ratio -> new double[] {
                    0.02 * random.nextGaussian(),
                    Math.log(0.3) + 0.02 * random.nextGaussian(),
                    Math.log(0.08) + ratio,
                    Math.log(0.05) + ratio
                })
                .toList();
        double[] worst = krigingErrors(160, draws, random);
        System.out.printf("Items, %s: kriged mean within %.4f sd, and sd within %.4f%n", posterior, worst[0], worst[1]);
        assertThat(worst).containsExactly(new double[2], within(tolerance));
    }

    /** The largest error of the mean in sds, and the largest relative error of the sd, against each draw's own parameters. */
    private static double[] krigingErrors(int items, List<double[]> draws, RandomGenerator random) {
        ItemSpace space = new ItemSpace(Layouts.uniform(items, 1000, 1), true);
        List<double[]> points =
                space.positions().stream().map(space.frame()::of).toList();
        DMatrixRMaj root = FieldCovariance.of(Kernel.GAUSSIAN, draws.get(0)).factor(points);
        double[] values =
                CommonOps_DDRM.mult(root, DMatrixRMaj.wrap(items, 1, Vectors.gaussian(items, random)), null).data;
        List<Position> targets = Layouts.uniform(40, 1000, 9);
        double[][][] exact = new double[targets.size()][2][draws.size()];
        for (int d = 0; d < draws.size(); d++) {
            FieldCovariance covariance = FieldCovariance.of(Kernel.GAUSSIAN, draws.get(d));
            DMatrixRMaj factor = covariance.factor(points);
            for (int t = 0; t < exact.length; t++) {
                double[] target = space.frame().of(targets.get(t));
                double[] cross = points.stream()
                        .mapToDouble(point -> covariance.between(point, target))
                        .toArray();
                double[] weights = Matrices.solved(factor, cross);
                exact[t][0][d] = Vectors.dot(weights, values);
                exact[t][1][d] = Math.sqrt(covariance.variance() - Vectors.dot(weights, cross));
            }
        }
        BiFunction<double[], double[], Double> spread =
                (means, sds) -> Math.sqrt(Vectors.variance(means) + Vectors.dot(sds, sds) / sds.length);
        double[] worst = new double[2];
        new DifficultyKriger(
                        space,
                        Kernel.GAUSSIAN,
                        draws,
                        new double[][][] {draws.stream().map(draw -> values).toArray(double[][]::new)},
                        1)
                .visit(targets, (t, means, sds) -> {
                    double sd = spread.apply(exact[t][0], exact[t][1]);
                    worst[0] = Math.max(worst[0], Math.abs(Vectors.mean(means[0]) - Vectors.mean(exact[t][0])) / sd);
                    worst[1] = Math.max(worst[1], Math.abs(spread.apply(means[0], sds[0]) / sd - 1));
                });
        return worst;
    }

    /** The pairs of a positive and a negative are ordered rightly in 4 of 6 cases, and tied in 1. */
    @Test
    void theAreaUnderTheCurveCountsTiesAsHalf() {
        double[][] probabilities = DoubleStream.of(0.9, 0.6, 0.6, 0.3, 0.1)
                .mapToObj(p -> new double[] {1 - p, p})
                .toArray(double[][]::new);
        Classification scored = Classification.of(probabilities, new int[] {1, 1, 0, 1, 0});
        assertThat(scored.auc()).isCloseTo(4.5 / 6, within(1e-12));
        assertThat(scored.accuracy()).isEqualTo(0.6);
    }
}
