package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.criteria.Elpd;

/** compare, for fits of index and of panel to the simulated examples. */
@Tag("long")
class CompareFamiliesTest {
    private static final List<Object> SAMPLING = List.of("--chains", 2, "--warmup", 60, "--draws", 100);
    private static final List<Object> SHORTEST = List.of("--chains", 1, "--warmup", 10, "--draws", 10);
    private static final String INDICATORS = "illiteracy..income";
    private static final String VARIABLES = "stunting..clinic_visits";

    @TempDir
    static Path fits;

    @TempDir
    Path out;

    private static Path index(String name, List<Object> sampling, Object... options) {
        Run.ok("index", Commands.TRACTS, "--id", "id", sampling, List.of(options), "--out", fits.resolve(name));
        return fits.resolve(name);
    }

    private static Path panel(String name, List<Object> sampling, Object... options) {
        List<Object> columns = List.of("--id", "id", "--time", "year", "--factors", 1);
        Run.ok("panel", Commands.PANEL, columns, sampling, List.of(options), "--out", fits.resolve(name));
        return fits.resolve(name);
    }

    @BeforeAll
    static void fit() {
        index("shfm", SAMPLING, "--items", INDICATORS, "--group", "town", "--cell", 5000);
        panel("none", SAMPLING, "--items", VARIABLES, "--spatial", "none");
    }

    /** Returns comparison.csv, after checking that it and pointwise.csv follow from the log likelihoods that were written. */
    private List<Map<String, String>> compare(Path first, Path second, String unit, List<String> ids)
            throws IOException {
        assertThat(Run.ok("compare", first, second, "--log-likelihood", "--out", out)
                        .out())
                .contains("predicts a left-out " + unit + " best");
        List<Map<String, String>> table = Run.csv(out.resolve("comparison.csv"));
        List<Map<String, String>> pointwise = Run.csv(out.resolve("pointwise.csv"));
        assertThat(pointwise).hasSize(2 * ids.size());
        assertThat(pointwise.subList(0, ids.size()))
                .extracting(row -> row.get("id"))
                .hasSameElementsAs(ids);
        for (int fit = 0; fit < 2; fit++) {
            List<Map<String, String>> draws = Run.csv(out.resolve("log_likelihood_" + (fit + 1) + ".csv"));
            List<Map<String, String>> own = pointwise.subList(fit * ids.size(), (fit + 1) * ids.size());
            Elpd loo = Elpd.loo(own.stream()
                    .map(row -> draws.stream()
                            .mapToDouble(draw -> Run.number(draw, row.getOrDefault("id", "")))
                            .toArray())
                    .toArray(double[][]::new));
            assertThat(own.stream()
                            .mapToDouble(row -> Run.number(row, "elpd_loo"))
                            .toArray())
                    .containsExactly(loo.pointwise(), within(1e-3));
            assertThat(Run.number(table.get(fit), "elpd_loo")).isCloseTo(loo.total(), within(0.05));
        }
        assertThat(Files.readString(out.resolve("report.html"))).doesNotContain("respondent", "SPIFA", "person");
        return table;
    }

    private static List<String> tracts(String property) throws IOException {
        return Run.json(Commands.TRACTS).get("features").findValuesAsText(property).stream()
                .distinct()
                .toList();
    }

    /** The example has city effects and smooth tracts, and a model with neither must lose. Its lead is another, too. */
    @Test
    void theIndexWithTheTrueStructurePredictsAnAreaBest() throws IOException {
        Path flat = index("flat", SAMPLING, "--items", "income,illiteracy..no_sewer", "--model", "uhfm");
        List<Map<String, String>> table = compare(fits.resolve("shfm"), flat, "area", tracts("id"));
        assertThat(Run.number(table.get(1), "elpd_diff")).isLessThan(-2 * Run.number(table.get(1), "se_diff"));
        assertThat(Run.number(table.get(0), "dic"))
                .isCloseTo(Run.number(Run.csv(fits.resolve("shfm/criteria.csv")).get(0), "dic"), within(0.05));
    }

    @Test
    void modelsOfTheCitiesMeansAreComparedOnlyWithEachOther() throws IOException {
        Path spatial =
                index("asfm", SAMPLING, "--items", INDICATORS, "--group", "town", "--model", "asfm", "--cell", 5000);
        Path plain = index("afm", SAMPLING, "--items", INDICATORS, "--group", "town", "--model", "afm");
        compare(spatial, plain, "city", tracts("town"));
        checkRefused("one the areas and one the cities' means", fits.resolve("shfm"), plain);
    }

    /**
     * The example's regions are independent. A CAR includes that case at the price of one parameter, so it must predict about
     * as well, whatever its lead and its forecasts.
     */
    @Test
    void neighboursNeitherHelpNorHarmAPanelOfIndependentRegions() throws IOException {
        Path sparse = panel(
                "sparse",
                SAMPLING,
                "--items",
                "anaemia..clinic_visits,stunting",
                "--regions",
                Commands.TRACTS,
                "--spatial",
                "sparse",
                "--forecast",
                2);
        List<String> ids = Run.csv(Commands.PANEL).stream()
                .map(row -> row.get("id") + ":" + row.get("year"))
                .toList();
        List<Map<String, String>> table = compare(sparse, fits.resolve("none"), "observation", ids);
        assertThat(Run.number(table.get(0), "elpd_loo")).isCloseTo(Run.number(table.get(1), "elpd_loo"), within(5.0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "shfm | --items illiteracy..no_sewer | have different columns",
                "shfm | --items illiteracy..income --log income | differ in the values of 'income'",
                "none | --items stunting..fever | have different columns",
                "none | --items stunting..clinic_visits --centre overall | the same --centre",
                "none | --items stunting..clinic_visits --log anaemia | differ in the values of 'anaemia'"
            })
    void fitsToOtherDataAreRefused(String usual, String options, String message) {
        Object[] words = options.split(" ", -1);
        String name = "other-" + out.getFileName();
        Path other = usual.equals("shfm") ? index(name, SHORTEST, words) : panel(name, SHORTEST, words);
        checkRefused(message, fits.resolve(usual), other);
    }

    @Test
    void foldsAndMixedFamiliesAreRefused() {
        checkRefused("these were made by index", fits.resolve("shfm"), fits.resolve("shfm"), "--folds", 3);
        checkRefused("these were made by panel", fits.resolve("none"), fits.resolve("none"), "--folds", 3);
        checkRefused("Give fits of one family", fits.resolve("shfm"), fits.resolve("none"));
    }

    private void checkRefused(String message, Object... arguments) {
        Run refused = Run.of("compare", List.of(arguments), "--out", out.resolve("refused"));
        assertThat(refused.code()).as(refused.err()).isEqualTo(2);
        assertThat(refused.err()).contains(message);
    }

    @ParameterizedTest
    @CsvSource({"index", "panel"})
    void fitsOfTheEarlierFormatsAreScored(String family) throws IOException {
        Path folder = Path.of("src/test/resources/fits");
        Run.ok(
                "compare",
                folder.resolve("1/" + family + ".lmfit"),
                folder.resolve("2/" + family + ".lmfit"),
                "--out",
                out);
        assertThat(Run.csv(out.resolve("comparison.csv")))
                .hasSize(2)
                .allSatisfy(row -> assertThat(Run.number(row, "elpd_loo")).isFinite());
    }
}
