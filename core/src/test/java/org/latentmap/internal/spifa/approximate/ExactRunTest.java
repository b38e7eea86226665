package org.latentmap.internal.spifa.approximate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.numeric.Phi;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;

/** Measures expectation propagation against exact samplers, at a quarter of the places of real surveys. */
@Tag("long")
class ExactRunTest {
    private static final Path DATA = Path.of("../../shared/data");
    private static final int MALAWI_PLACES = 240;

    private static Survey read(String name) throws IOException {
        assumeTrue(Files.isDirectory(DATA), "../shared is absent.");
        boolean birds = name.equals("birds");
        List<List<String>> lines = Files.readAllLines(
                        DATA.resolve(birds ? "hubbard_brook_years/birds.csv" : "malawi_wash/households.csv"))
                .stream()
                .map(line -> List.of(line.replace("\"", "").split(",", -1)))
                .toList();
        List<String> header = lines.get(0);
        ToDoubleBiFunction<List<String>, String> cell = (row, column) -> {
            String text = row.get(header.indexOf(column));
            return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
        };
        Function<List<String>, Position> position =
                row -> Position.ofLonLat(cell.applyAsDouble(row, "lon"), cell.applyAsDouble(row, "lat"));
        List<List<String>> all = lines.subList(1, lines.size());
        Set<Position> some =
                all.stream().map(position).distinct().limit(MALAWI_PLACES).collect(Collectors.toSet());
        List<List<String>> rows = all.stream()
                .filter(row -> birds ? cell.applyAsDouble(row, "year") == 2015 : some.contains(position.apply(row)))
                .toList();
        Function<String, double[]> column = key ->
                rows.stream().mapToDouble(row -> cell.applyAsDouble(row, key)).toArray();
        List<String> items = header.stream()
                .filter(key -> key.matches("[A-Z]{4}|(water_on|water_en|toilet_|waste|handwash_place).*"))
                .toList();
        double[][] elevation = birds ? new double[][] {column.apply("elev_m")} : new double[0][];
        return new Survey(
                items.stream().map(item -> Item.of(item, List.of("0", "1"))).toList(),
                items.stream().map(column).map(Vectors::toFloats).toArray(float[][]::new),
                rows.stream().map(position).toList(),
                Arrays.stream(elevation)
                        .map(values -> Covariate.of("elevation", Covariate.Type.NUMERIC, List.of(), values))
                        .toList(),
                elevation);
    }

    @ParameterizedTest
    @ValueSource(strings = {"birds", "Malawi"})
    void heldOutProbabilitiesAreThoseOfExactSamplers(String name) throws IOException {
        Survey survey = read(name);
        Problem problem = new Problem(Fits.of(survey, 100));
        IntPredicate kept = row -> problem.clusterOf[row] % 4 != 0;
        int[] trained = IntStream.range(0, survey.households()).filter(kept).toArray();
        int[] held =
                IntStream.range(0, survey.households()).filter(kept.negate()).toArray();
        Survey test = survey.select(held);

        Propagation factors = new Propagation(problem, Variant.FACTORS, problem.answers(kept));
        factors.run(Propagation.Limit.FOR_SKILL, Propagation.Tasks.IN_TURN, done -> {});
        double[][] refitted = Fits.sampled(Fits.of(survey.select(trained), 400), Fits.targets(test));
        compare(name + ", factors", probabilities(factors, held), refitted, test);

        Propagation own = new Propagation(problem, Variant.ITEM_FIELDS, problem.answers(kept));
        own.run(Propagation.Limit.FOR_MAPS, Propagation.Tasks.IN_TURN, done -> {});
        double[][] exact = Arrays.stream(new ExactItemFields(problem, own, trained).probabilities(1200))
                .map(byRow -> Vectors.select(byRow, held))
                .toArray(double[][]::new);
        compare(name + ", item fields", probabilities(own, held), exact, test);
    }

    private static double[][] probabilities(Propagation fit, int[] rows) {
        return IntStream.range(0, fit.items.size())
                .mapToObj(item -> Arrays.stream(rows)
                        .mapToDouble(row -> Phi.value(
                                fit.mean(item, row) / Math.sqrt(1 + fit.noiseVariance(item) + fit.variance(item, row))))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The limits are well below the uncertainty of a probability, and the standard error of a skill. */
    private static void compare(String name, double[][] approximate, double[][] exact, Survey test) {
        double error = Fits.rootMeanSquareDifference(approximate, exact);
        System.out.printf(
                Locale.ROOT,
                "Expectation propagation on %s: probabilities within %.4f, skill %.4f against %.4f%n",
                name,
                error,
                skill(approximate, test),
                skill(exact, test));
        assertThat(error).isLessThan(0.015);
        assertThat(skill(approximate, test)).isCloseTo(skill(exact, test), within(0.01));
    }

    private static double skill(double[][] probabilities, Survey test) {
        double modelled = 0;
        double plain = 0;
        for (int item = 0; item < probabilities.length; item++) {
            double share = Vectors.mean(test.answersTo(item).given());
            for (int row = 0; row < test.households(); row++) {
                float answer = test.answers()[item][row];
                if (!Float.isNaN(answer)) {
                    modelled += Math.log(answer == 1 ? probabilities[item][row] : 1 - probabilities[item][row]);
                    plain += Math.log(answer == 1 ? share : 1 - share);
                }
            }
        }
        return 1 - modelled / plain;
    }
}
