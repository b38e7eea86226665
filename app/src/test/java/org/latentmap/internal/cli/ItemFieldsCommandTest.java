package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The items' own fields and the hold-out check, as a user of the command line meets them. */
class ItemFieldsCommandTest {
    private static final String ODD = "<b>odd";

    @TempDir
    static Path folder;

    private static Path survey;
    private static Path points;
    private static Path mapped;
    private static Run run;

    /** Three items rise weakly to the east together. The fourth follows no factor, and rises steeply to the north. */
    private static Path simulate(String name, int places, double trend) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("lon,lat,a,b,c," + ODD + "\n");
        for (int place = 0; place < places; place++) {
            double east = random.nextDouble(-1, 1);
            double north = random.nextDouble(-1, 1);
            double score = trend * 0.5 * east + random.nextGaussian();
            text.append(30 + east / 10).append(',').append(north / 10);
            for (double predictor : new double[] {2 * score, 2 * score, 2 * score, trend * 3 * north}) {
                text.append(predictor + random.nextGaussian() > 0 ? ",1" : ",0");
            }
            text.append('\n');
        }
        return Files.writeString(folder.resolve(name), text);
    }

    private static Run map(Path input, String out, Object... options) {
        return Run.ok(
                "map",
                input,
                "--items",
                "a.." + ODD,
                "--cell",
                2000,
                Run.BRIEF,
                List.of(options),
                "--out",
                folder.resolve(out));
    }

    @BeforeAll
    static void mapTheSurvey() throws IOException {
        survey = simulate("survey.csv", 200, 1);
        points = Files.writeString(folder.resolve("points.csv"), "lon,lat\n30,-0.08\n30,0.08\n");
        run = map(survey, "mapped", "--item-maps", ODD, "--at", points);
        mapped = folder.resolve("mapped");
    }

    private static double[] probabilities(Path out) throws IOException {
        return Run.csv(out.resolve("predictions.csv")).stream()
                .mapToDouble(row -> Run.number(row, ODD + "_probability"))
                .toArray();
    }

    private static List<String> variables(Path out) throws IOException {
        return Run.csv(out.resolve("summary.csv")).stream()
                .map(row -> row.get("variable"))
                .toList();
    }

    @Test
    void anItemThatGoesItsOwnWayIsMappedAndNamed() throws IOException {
        assertThat(probabilities(mapped)).containsExactly(new double[] {0.01, 0.99}, within(0.1));
        assertThat(variables(mapped)).contains("item_field_sd[a]", "item_field_sd[" + ODD + "]");
        assertThat(Run.csv(mapped.resolve("draws.csv")).get(0))
                .containsKeys(variables(mapped).toArray(String[]::new));
        assertThat(Run.csv(mapped.resolve("validation.csv")))
                .extracting(row -> row.get("own_way"))
                .containsExactly("0", "0", "0", "1");
        JsonNode validation = Run.json(mapped.resolve("run.json")).path("validation");
        assertThat(validation.path("attainable_skill").asDouble())
                .isGreaterThan(validation.path("skill").asDouble() + 0.08);
        assertThat(run.out() + run.err())
                .contains(validation.path("verdict").asText(), "poor summary", "above all " + ODD, "--factors auto");
        String report = Files.readString(mapped.resolve("report.html"));
        assertThat(report).contains("id=\"item-fields\"", "id=\"validation\"").doesNotContain(ODD);
        assertThat(report.indexOf("At places that were held out")).isBetween(0, report.indexOf("<section"));
    }

    @Test
    void aSavedFitGivesTheSameAnswersAndKeepsItsCheck() throws IOException {
        map(survey, "plain");
        assertThat(variables(folder.resolve("plain"))).noneMatch(name -> name.startsWith("item_field_sd"));
        Path later = folder.resolve("later");
        Run.ok("predict", folder.resolve("plain"), "--item-maps", ODD, "--at", points, "--out", later);
        assertThat(probabilities(later)).containsExactly(probabilities(mapped));
        assertThat(Run.json(later.resolve("run.json")).path("validation"))
                .isEqualTo(Run.json(mapped.resolve("run.json")).path("validation"));
    }

    @Test
    void bothCanBeSwitchedOffAndTheFactorsMapStaysTheSame() throws IOException {
        map(survey, "off", "--item-maps", ODD, "--at", points, "--item-fields", "none", "--validate", "none");
        Path off = folder.resolve("off");
        assertThat(probabilities(off)).containsExactly(new double[] {0.5, 0.5}, within(0.2));
        assertThat(off.resolve("validation.csv")).doesNotExist();
        assertThat(Run.json(off.resolve("run.json")).has("validation")).isFalse();
        assertThat(off.resolve("factor1_exceedance.tif"))
                .hasSameBinaryContentAs(mapped.resolve("factor1_exceedance.tif"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"'' | false", ", \"itemFields\": \"all\" | true"})
    void aModelFileHasThemOnlyIfItSaysSo(String key, boolean expected, @TempDir Path out) throws IOException {
        Path model = Files.writeString(
                folder.resolve("model.json"), "{\"factors\": [{\"name\": \"f\", \"items\": [\"a..c\"]}]" + key + "}");
        List<Object> answers = expected ? List.of() : List.of("--item-maps", "a");
        Run.ok("map", survey, "--model", model, "--at", points, answers, "--validate", "none", Run.BRIEF, "--out", out);
        assertThat(variables(out).contains("item_field_sd[a]")).isEqualTo(expected);
    }

    @Test
    void itSaysWhenPlacePredictsNothingOrCannotBeChecked() throws IOException {
        assertThat(map(simulate("flat.csv", 100, 0), "flat").err())
                .contains("Place predicts nothing", "--covariates")
                .doesNotContain("poor summary");
        assertThat(map(simulate("few.csv", 11, 1), "few").err()).contains("was not checked at held-out places");
        Run refused = Run.of(
                "fit",
                survey,
                "--items",
                "a..c",
                "--kernel",
                "none",
                "--item-fields",
                "all",
                "--out",
                folder.resolve("no"));
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("only where a factor has one");
    }

    @Test
    void aUsersOwnValidationFileStaysWhereItIs() throws IOException {
        Path own =
                Files.copy(points, Files.createDirectory(folder.resolve("own")).resolve("validation.csv"));
        assertThat(map(survey, "own", "--at", own).err()).contains("Your validation.csv was left as it is");
        assertThat(own).hasSameBinaryContentAs(points);
        assertThat(own.resolveSibling("validation.latentmap.csv"))
                .hasSameBinaryContentAs(mapped.resolve("validation.csv"));
    }
}
