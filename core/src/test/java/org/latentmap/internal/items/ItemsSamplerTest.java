package org.latentmap.internal.items;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.criteria.Classification;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;

class ItemsSamplerTest {
    private static final int PERSONS = 25;
    private static final int ITEMS = 12;

    /** Answers from the prior, sparse and repeated, with a covariate and three groups. */
    private record Simulated(Answers answers, ItemSpace space, ItemsModel model, Map<String, Double> truth) {}

    /** With many answers the covariate is continuous, so that each is a cell of its own and the walk takes its stand-in. */
    private static Simulated simulate(
            int categories, boolean ordered, boolean field, boolean full, boolean many, int seed) {
        RandomGenerator random = new SplittableRandom(-1 - seed);
        int count = many ? 1250 : 300;
        ItemSpace space = new ItemSpace(Layouts.uniform(ITEMS, 1000, seed), true);
        ItemsModel model = new ItemsModel(
                field ? Kernel.GAUSSIAN : null,
                full,
                full && categories == 2,
                List.of("a", "b", "c"),
                IntStream.range(0, ITEMS).map(j -> j % 3).toArray());
        Answers answers = new Answers(
                names(PERSONS),
                names(ITEMS),
                names(categories),
                ordered,
                random.ints(count, 0, PERSONS).toArray(),
                random.ints(count, 0, ITEMS).toArray(),
                new int[count],
                List.of("x"),
                new double[][] {
                    many
                            ? random.doubles(count, -1, 1).toArray()
                            : random.ints(count, -1, 2).asDoubleStream().toArray()
                });
        double[] sds = Arrays.stream(Vectors.gaussian(4, random)).map(Math::abs).toArray();
        double[] groups =
                random.doubles(3).map(unused -> sds[3] * random.nextGaussian()).toArray();
        Traits traits = Traits.blank(answers);
        Arrays.setAll(traits.abilities(), i -> sds[0] * random.nextGaussian());
        Arrays.setAll(traits.slopes(), j -> 1 + sds[1] * random.nextGaussian());
        Arrays.setAll(
                traits.discriminations(),
                j -> full ? Math.exp(ItemsModel.DISCRIMINATION_SHARE * sds[2] * random.nextGaussian()) : 1);
        Arrays.setAll(
                traits.guessing(),
                j -> model.guessing() ? 1 - Math.pow(random.nextDouble(), 1 / ItemsModel.GUESSING_SHAPE) : 0);
        traits.effects()[0] = ItemsModel.EFFECT_SD * random.nextGaussian();
        Map<String, Double> truth = new TreeMap<>(Map.of(
                "ability_sd",
                sds[0],
                "slope_sd",
                sds[1],
                "group_sd",
                sds[3],
                "group_effect[a]",
                groups[0],
                "effect[x]",
                traits.effects()[0],
                "slope[0]",
                traits.slopes()[0]));
        DMatrixRMaj covariance = field ? fieldCovariance(space, truth, random) : carCovariance(space, truth, random);
        for (int step = 0; step < categories - 1; step++) {
            double mean = ItemsModel.MEAN_SD * random.nextGaussian();
            double[] spatial = Calibration.normal(covariance, random);
            Arrays.setAll(traits.difficulties()[step], j -> mean + groups[j % 3] + spatial[j]);
            truth.put(categories == 2 ? "mean_difficulty" : "mean_difficulty[" + (step + 1) + "]", mean);
        }
        truth.put("difficulty[0]", traits.difficulty(0));
        if (full) {
            truth.putAll(Map.of(
                    "discrimination_sd",
                    ItemsModel.DISCRIMINATION_SHARE * sds[2],
                    "discrimination[0]",
                    traits.discriminations()[0]));
        }
        if (model.guessing()) {
            truth.put("guessing[0]", traits.guessing()[0]);
        }
        double[] each = new double[categories];
        for (int row = 0; row < count; row++) {
            traits.probabilities(
                    answers.item()[row],
                    traits.abilities()[answers.person()[row]],
                    answers.design()[0][row] * traits.effects()[0],
                    ordered,
                    each);
            for (double left = random.nextDouble();
                    answers.category()[row] < categories - 1 && left > each[answers.category()[row]];
                    answers.category()[row]++) {
                left -= each[answers.category()[row]];
            }
        }
        return new Simulated(answers, space, model, truth);
    }

    private static DMatrixRMaj fieldCovariance(ItemSpace space, Map<String, Double> truth, RandomGenerator random) {
        double sd = Math.abs(random.nextGaussian());
        double nugget = Math.abs(random.nextGaussian());
        double length = Calibration.draw(new FieldPrior(space, Kernel.GAUSSIAN, ITEMS).length, random);
        double stretch = Math.exp(FieldPrior.RATIO_SD * random.nextGaussian() / 2);
        double unit = space.frame().unit();
        truth.putAll(Map.of(
                "field_sd[difficulty]",
                sd,
                "nugget_sd",
                nugget,
                "length_scale[x]",
                unit * length * stretch,
                "length_scale[y]",
                unit * length / stretch));
        List<double[]> at = space.positions().stream().map(space.frame()::of).toList();
        DMatrixRMaj covariance = new DMatrixRMaj(ITEMS, ITEMS);
        for (int j = 0; j < ITEMS; j++) {
            for (int l = 0; l < ITEMS; l++) {
                double apart =
                        Math.hypot((at.get(j)[0] - at.get(l)[0]) / stretch, (at.get(j)[1] - at.get(l)[1]) * stretch)
                                / length;
                covariance.set(
                        j, l, sd * sd * Math.exp(-apart * apart / 2) + (j == l ? nugget * nugget + 1e-7 * sd * sd : 0));
            }
        }
        return covariance;
    }

    private static DMatrixRMaj carCovariance(ItemSpace space, Map<String, Double> truth, RandomGenerator random) {
        double sd = Math.abs(CarPrior.SCALE * random.nextGaussian());
        double rho = random.nextDouble();
        truth.putAll(Map.of("car_sd", sd, "rho", rho));
        return Calibration.carCovariance(CarPrior.graph(space), 0, 1 / (sd * sd), rho / (sd * sd));
    }

    private static List<String> names(int count) {
        return IntStream.range(0, count).mapToObj(String::valueOf).toList();
    }

    @ParameterizedTest
    @CsvSource({"2, true, true, false", "2, true, true, true", "4, true, false, false", "4, false, true, false"})
    void theGradientIsThatOfTheDensity(int categories, boolean ordered, boolean field, boolean many) {
        Simulated data = simulate(categories, ordered, field, !many, many, 1);
        RandomGenerator random = new SplittableRandom(2);
        SpatialPrior prior = SpatialPrior.of(data.space(), data.model());
        ItemsPosterior posterior = new ItemsPosterior(
                data.answers(), Tallies.of(data.answers()), data.model(), prior.at(prior.start(random)));
        Calibration.checkGradient(posterior, posterior.start(random));
    }

    @ParameterizedTest
    @CsvSource({
        "2, true, true, false, false",
        "2, true, true, false, true",
        "2, true, false, true, false",
        "4, true, true, true, false",
        "4, false, true, false, false"
    })
    void ranksAreUniform(int categories, boolean ordered, boolean field, boolean full, boolean many) {
        IntFunction<Map<String, Integer>> ranks = seed -> {
            Simulated data = simulate(categories, ordered, field, full, many, seed);
            return Calibration.ranks(
                    data.truth(),
                    Map.of(),
                    ItemsFit.fit(
                                    data.answers(),
                                    data.space(),
                                    data.model(),
                                    Calibration.settings(seed, 4),
                                    Monitor.SILENT)
                            .sample());
        };
        Calibration.check(
                "items " + List.of(categories, ordered, field, full, many),
                Calibration.pValues(ranks, Calibration.REPLICATES));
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
    void theKrigedFieldIsThatOfExactKriging(int items) {
        RandomGenerator random = new SplittableRandom(3);
        ItemSpace space = new ItemSpace(Layouts.uniform(items, 1000, 1), true);
        List<double[]> points =
                space.positions().stream().map(space.frame()::of).toList();
        List<double[]> draws = IntStream.range(0, items < 100 ? 200 : 16)
                .mapToObj(d -> DoubleStream.of(1, 0.3, 0.2, 0.1)
                        .map(value -> Math.log(value) + 0.2 * random.nextGaussian())
                        .toArray())
                .toList();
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
        System.out.printf("%d items: kriged mean within %.3f sd, and sd within %.3f%n", items, worst[0], worst[1]);
        assertThat(worst[0]).isLessThan(0.1);
        assertThat(worst[1]).isLessThan(0.05);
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
