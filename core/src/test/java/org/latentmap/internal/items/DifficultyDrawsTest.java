package org.latentmap.internal.items;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.items.DifficultyFits.Draw;
import org.latentmap.internal.items.DifficultyFits.Field;
import org.latentmap.internal.numeric.Combination;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;

/**
 * Against the exact conditional distribution, from dense matrices. The draws are made on a whole grid, and checked at a
 * lattice of its cells. Each tolerance is 4.5 standard errors of the Monte Carlo estimate, and allows for no other error.
 */
class DifficultyDrawsTest {
    private static final double SIDE = 1000;
    private static final int CHECKED_ACROSS = 12;
    private static final int DRAWS = 2000;
    private static final int EXACT_DRAWS = 10_000;
    private static final double STANDARD_ERRORS = 4.5;

    @ParameterizedTest
    @EnumSource(Kernel.class)
    @Tag("long")
    void agreesWithDenseSimulationForEachKernel(Kernel kernel) {
        double length = kernel == Kernel.SPHERICAL ? 200 : 60;
        check(Layouts.uniform(100, SIDE, 1), new Field(kernel, 0.8, 0.25, 2 * length, length), 1, grid(48));
    }

    /** The last has so many targets that most are drawn from few neighbours. */
    @ParameterizedTest
    @CsvSource({
        "GAUSSIAN, clustered, 210, 70, 0.1, 1, 48",
        "GAUSSIAN, uniform, 700, 40, 0.3, 1, 36",
        "EXPONENTIAL, clustered, 720, 100, 0.3, 3, 36",
        "GAUSSIAN, uniform, 60, 20, 0.3, 1, 132"
    })
    @Tag("long")
    void agreesWithDenseSimulationForHarderLayouts(
            Kernel kernel, String layout, int items, double length, double nugget, int steps, int across) {
        check(
                Layouts.named(layout, items, SIDE),
                new Field(kernel, 1, nugget, length, 1.5 * length),
                steps,
                grid(across));
    }

    /** Each block of targets is then kriged from the items near it. The grid covers a strip, to keep the blocks few. */
    @Test
    @Tag("long")
    void agreesWithDenseSimulationForThousandsOfItems() {
        List<Position> strip = grid(24).stream()
                .map(cell -> new Position(0.5 * cell.x(), 450 + 0.1 * cell.y(), 0))
                .toList();
        check(Layouts.uniform(2100, SIDE, 1), new Field(Kernel.GAUSSIAN, 1, 0.3, 40, 25), 1, strip);
    }

    @Test
    void orderedCategoriesAreAveraged() {
        check(Layouts.uniform(40, SIDE, 1), new Field(Kernel.GAUSSIAN, 0.8, 0.3, 200, 80), 3, grid(24));
    }

    private static void check(List<Position> items, Field field, int steps, List<Position> grid) {
        double[][] parts = field.spatialParts(items, steps, 2);
        ItemsFit fit =
                DifficultyFits.of(items, field.kernel(), true, Collections.nCopies(DRAWS, new Draw(field, parts)));
        int across = (int) Math.round(Math.sqrt(grid.size()));
        int stride = across / CHECKED_ACROSS;
        int[] checked = IntStream.range(0, CHECKED_ACROSS * CHECKED_ACROSS)
                .map(i -> stride * (i % CHECKED_ACROSS + across * (i / CHECKED_ACROSS)))
                .toArray();
        double[][] drawn = new double[DRAWS][];
        new DifficultyDraws(fit, DRAWS, Targets.of(grid), 3)
                .visit(0, 2, Monitor.SILENT, (draw, values) -> drawn[draw] = Vectors.select(values, checked));
        Exact exact = Exact.of(
                field, items, parts, Arrays.stream(checked).mapToObj(grid::get).toList());
        double[][] reference = exact.simulate();
        double[] worst = new double[3];
        for (int[] area : areas()) {
            double[] means = Arrays.stream(drawn)
                    .mapToDouble(values -> Vectors.mean(Vectors.select(values, area)))
                    .toArray();
            double mean = Vectors.mean(Vectors.select(exact.means(), area));
            double sd = exact.sdOfMean(area);
            worst[0] = Math.max(worst[0], Math.abs(Vectors.mean(means) - mean) / sd);
            worst[1] = Math.max(worst[1], Math.abs(Math.sqrt(Vectors.variance(means)) / sd - 1));
            // The level that the whole area lies above in half of the exact draws.
            double level = Vectors.quantile(Vectors.sorted(minima(reference, area)), 0.5);
            worst[2] = Math.max(worst[2], Math.abs(Threshold.above(level).share(minima(drawn, area)) - 0.5));
        }
        System.out.printf(
                "Joint difficulty, %s, %d items, %d targets: mean within %.3f sd, sd within %.1f%%, joint probability within %.3f%n",
                field.kernel(), items.size(), grid.size(), worst[0], 100 * worst[1], worst[2]);
        assertThat(worst[0]).isLessThan(STANDARD_ERRORS / Math.sqrt(DRAWS));
        assertThat(worst[1]).isLessThan(STANDARD_ERRORS / Math.sqrt(2 * DRAWS));
        assertThat(worst[2]).isLessThan(STANDARD_ERRORS * Math.sqrt(0.25 / DRAWS + 0.25 / EXACT_DRAWS));
    }

    /** Squares of the checked lattice, from single points to the whole. */
    private static List<int[]> areas() {
        return Stream.of(1, 2, 4, CHECKED_ACROSS)
                .flatMap(side -> IntStream.range(0, CHECKED_ACROSS * CHECKED_ACROSS)
                        .filter(corner -> corner % CHECKED_ACROSS % side == 0 && corner / CHECKED_ACROSS % side == 0)
                        .mapToObj(corner -> IntStream.range(0, side * side)
                                .map(i -> corner + i % side + CHECKED_ACROSS * (i / side))
                                .toArray()))
                .toList();
    }

    private static double[] minima(double[][] draws, int[] area) {
        return Arrays.stream(draws)
                .mapToDouble(values -> Vectors.sorted(Vectors.select(values, area))[0])
                .toArray();
    }

    private static List<Position> grid(int across) {
        return IntStream.range(0, across * across)
                .mapToObj(i -> new Position(
                        (i % across + 0.5) * SIDE / across, (Math.floorDiv(i, across) + 0.5) * SIDE / across, 0))
                .toList();
    }

    /** The normal distribution of the mean difficulty over the categories. */
    private record Exact(double[] means, DMatrixRMaj covariance) {
        static Exact of(Field field, List<Position> items, double[][] parts, List<Position> targets) {
            DMatrixRMaj factor = field.factor(items);
            double[][] cross = Matrices.rows(field.covariance(items, targets));
            Matrices.whitenRows(factor, cross);
            double[] means = new double[targets.size()];
            for (int step = 0; step < parts.length; step++) {
                Combination.add(means, Matrices.whitened(factor, parts[step]), cross);
                Vectors.shift(means, DifficultyFits.mean(step) + Vectors.mean(DifficultyFits.GROUP_EFFECTS));
            }
            Vectors.scale(means, 1.0 / parts.length);
            DMatrixRMaj covariance = field.covariance(targets, targets);
            CommonOps_DDRM.multAddTransA(-1, new DMatrixRMaj(cross), new DMatrixRMaj(cross), covariance);
            CommonOps_DDRM.scale(1.0 / parts.length, covariance);
            return new Exact(means, covariance);
        }

        double sdOfMean(int[] area) {
            double sum = Arrays.stream(area)
                    .mapToDouble(i -> Arrays.stream(area)
                            .mapToDouble(j -> covariance.get(i, j))
                            .sum())
                    .sum();
            return Math.sqrt(sum) / area.length;
        }

        double[][] simulate() {
            DMatrixRMaj factor = covariance.copy();
            IntStream.range(0, means.length).forEach(i -> factor.add(i, i, 1e-10));
            Matrices.cholesky(factor);
            double[][] columns = Matrices.transposed(Matrices.rows(factor));
            RandomGenerator random = new SplittableRandom(4);
            double[][] draws = new double[EXACT_DRAWS][];
            Arrays.setAll(draws, draw -> means.clone());
            Arrays.stream(draws)
                    .forEach(draw -> Combination.add(draw, Vectors.gaussian(means.length, random), columns));
            return draws;
        }
    }

    /** Its draws differ in every parameter and in the items' difficulties, and it has a map for each of two categories. */
    private static ItemsFit variedFit(List<Position> items, int draws) {
        RandomGenerator random = new SplittableRandom(5);
        double[][] usual = new Field(Kernel.GAUSSIAN, 1, 0.3, 150, 100).spatialParts(items, 2, 6);
        return DifficultyFits.of(
                items,
                Kernel.GAUSSIAN,
                false,
                Stream.generate(() -> {
                            double[] ratios = random.doubles(4, 0.6, 1.6).toArray();
                            double[][] parts = {usual[0].clone(), usual[1].clone()};
                            Arrays.stream(parts)
                                    .forEach(part ->
                                            Vectors.addScaled(part, 0.2, Vectors.gaussian(part.length, random)));
                            return new Draw(
                                    new Field(
                                            Kernel.GAUSSIAN,
                                            ratios[0],
                                            0.3 * ratios[1],
                                            150 * ratios[2],
                                            100 * ratios[3]),
                                    parts);
                        })
                        .limit(draws)
                        .toList());
    }

    /** By draw, then target. */
    private static double[][] draws(ItemsFit fit, List<Position> targets, int map, long seed, int threads) {
        double[][] drawn = new double[fit.sample().kept().size()][];
        new DifficultyDraws(fit, drawn.length, Targets.of(targets), seed)
                .visit(map, threads, Monitor.SILENT, (draw, values) -> drawn[draw] = values);
        return drawn;
    }

    /** The targets include an item's own place, one far away, and one that is given twice. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void eachPointHasTheMeanAndSdOfTheMap(int map) {
        List<Position> items = Layouts.uniform(50, SIDE, 1);
        List<Position> targets = Stream.concat(
                        Stream.of(items.get(0), items.get(0), new Position(1e6, 0, 0)), grid(7).stream())
                .toList();
        checkAgainstTheMap(items, targets, map);
    }

    /** With so many items the map is kriged from the nearest, and the draws from all. */
    @Test
    @Tag("long")
    void eachPointHasTheMeanAndSdOfTheMapOfManyItems() {
        List<Position> targets = Stream.of(500, 500, 520, 545, 570, 20)
                .map(x -> new Position(x, 400, 0))
                .toList();
        checkAgainstTheMap(Layouts.uniform(650, SIDE, 1), targets, 0);
    }

    /** The first two targets are the same. */
    private static void checkAgainstTheMap(List<Position> items, List<Position> targets, int map) {
        ItemsFit fit = variedFit(items, DRAWS);
        float[][] surfaces = fit.difficulty(Threshold.above(0), DRAWS).predict(Targets.of(targets))[map];
        double[][] byTarget = Matrices.transposed(draws(fit, targets, map, 7, 2));
        assertThat(byTarget[1]).containsExactly(byTarget[0], within(1e-6));
        for (int t = 0; t < targets.size(); t++) {
            double mean = Vectors.mean(byTarget[t]);
            double sd = surfaces[Surface.SD.index()][t];
            assertThat(mean)
                    .isCloseTo(surfaces[Surface.MEAN.index()][t], within(STANDARD_ERRORS * sd / Math.sqrt(DRAWS)));
            double[] squares =
                    Arrays.stream(byTarget[t]).map(x -> (x - mean) * (x - mean)).toArray();
            assertThat(Vectors.mean(squares))
                    .isCloseTo(sd * sd, within(STANDARD_ERRORS * Math.sqrt(Vectors.variance(squares) / DRAWS)));
        }
    }

    /** With next to no nugget, the field at an item is that draw's own value. */
    @Test
    void theDrawsComeInTheOrderOfTheFits() {
        List<Position> items = Layouts.uniform(20, SIDE, 1);
        List<Draw> given = IntStream.range(0, 40)
                .mapToObj(d -> new Field(Kernel.EXPONENTIAL, 1, 1e-4, 50 + 7 * (d * 17 % 40), 100))
                .map(field -> new Draw(field, field.spatialParts(items, 1, (long) field.lengthX())))
                .toList();
        double[][] drawn = draws(DifficultyFits.of(items, Kernel.EXPONENTIAL, true, given), items, 0, 1, 2);
        for (int d = 0; d < drawn.length; d++) {
            Vectors.shift(drawn[d], -DifficultyFits.mean(0) - 0.2);
            assertThat(drawn[d]).containsExactly(given.get(d).spatialParts()[0], within(0.005));
        }
    }

    @Test
    void aSeedGivesTheSameDrawsOnAnyNumberOfThreads() {
        ItemsFit fit = variedFit(Layouts.uniform(30, SIDE, 1), 2);
        List<Position> targets = grid(48);
        double[][] alone = draws(fit, targets, 0, 8, 1);
        assertThat(draws(fit, targets, 0, 8, 3)).isDeepEqualTo(alone);
        assertThat(draws(fit, grid(3), 0, 9, 1)[0]).isNotEqualTo(draws(fit, grid(3), 0, 8, 1)[0]);
    }

    @Test
    void aCarModelGivesEachPointItsNearestItem() {
        List<Position> items = List.of(new Position(0, 0, 0), new Position(10, 0, 0), new Position(0, 10, 0));
        Field unused = new Field(Kernel.GAUSSIAN, 1, 1, 1, 1);
        ItemsFit fit = DifficultyFits.of(
                items,
                null,
                true,
                List.of(new Draw(unused, new double[][] {{1, 2, 3}}), new Draw(unused, new double[][] {{4, 5, 6}})));
        double[][] drawn = draws(fit, List.of(new Position(1, 7, 0), new Position(2, 1, 0)), 0, 1, 2);
        // The offset is the mean difficulty of -1, plus the groups' mean effect of 0.2.
        assertThat(drawn[0]).containsExactly(new double[] {2.2, 0.2}, within(1e-6));
        assertThat(drawn[1]).containsExactly(new double[] {5.2, 3.2}, within(1e-6));
        assertThat(DifficultyDraws.itemSd(fit, 2, 0)).containsExactly(new double[] {0.3, 0.3}, within(1e-6));
    }

    /** The groups' effects lie 0.3 from their mean, and an ordered map averages its categories' four nuggets. */
    @ParameterizedTest
    @CsvSource({"true, 0.8", "false, 0.4"})
    void aNewItemVariesByItsNuggetAndItsGroup(boolean ordered, double nugget) {
        Draw draw = new Draw(new Field(Kernel.GAUSSIAN, 1, nugget, 100, 100), new double[4][5]);
        ItemsFit fit = DifficultyFits.of(Layouts.uniform(5, SIDE, 1), Kernel.GAUSSIAN, ordered, List.of(draw));
        assertThat(DifficultyDraws.itemSd(fit, 1, 0)).containsExactly(new double[] {0.5}, within(1e-6));
    }
}
