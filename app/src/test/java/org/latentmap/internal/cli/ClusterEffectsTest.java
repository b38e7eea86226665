package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --cluster} and its default through every command that takes a survey. */
class ClusterEffectsTest {
    private static final int VILLAGES = 24;
    private static final int SIZE = 8;
    private static final int ROWS = VILLAGES * SIZE;
    private static final String ITEMS = "--items=q1..q5";

    @TempDir
    Path folder;

    /**
     * A simulated survey with no field. The villages' effects are 2 and -2 in turn. Each village has two places.
     * The column "lone" gives every row but the first four a place of its own.
     */
    private Path survey(String... furtherRows) throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(List.of("id,lon,lat,lone,village,ward,country,q1,q2,q3,q4,q5"));
        for (int row = 0; row < ROWS; row++) {
            int village = row / SIZE;
            double score = (village % 2 == 0 ? 2 : -2) + random.nextGaussian();
            String answers = IntStream.range(0, 5)
                    .mapToObj(item -> score + 0.5 * (item - 2) + random.nextGaussian() > 0 ? "1" : "0")
                    .collect(Collectors.joining(","));
            lines.add(String.format(
                    Locale.ROOT,
                    "%d,%.4f,%.4f,%.5f,3.%d,%s,X,%s",
                    row + 1,
                    10 + 0.01 * (village % 5),
                    50 + 0.01 * Math.floorDiv(village, 5) + 0.001 * (row % 2),
                    50 + 0.0001 * (row < 4 ? row % 2 : row),
                    village + 1,
                    village == 0 ? "east" : village < 12 ? "north" : "south",
                    answers));
        }
        lines.addAll(List.of(furtherRows));
        return Files.write(folder.resolve("villages.csv"), lines);
    }

    private Run fit(Path survey, String name, Object... options) {
        return Run.of("fit", survey, List.of(options), Run.BRIEF, "--out", folder.resolve(name));
    }

    private JsonNode record(String name) throws IOException {
        return Run.json(folder.resolve(name + "/run.json"));
    }

    private Path model(String keys) throws IOException {
        return Files.writeString(
                folder.resolve("model.json"),
                "{\"factors\": [{\"name\": \"f\", \"items\": [\"q1..q5\"]}]" + keys + "}");
    }

    @Test
    void placesAreClustersByDefaultUnlessOnlyAHandfulAreShared() throws IOException {
        assertThat(fit(survey(), "places", ITEMS).out()).contains("48 clusters, by place, with 4 respondents each");
        assertThat(record("places").at("/model/cluster").booleanValue()).isTrue();
        assertThat(fit(survey(), "none", ITEMS, "--cluster", "none").out()).contains("None, although 192 respondents");
        assertThat(fit(survey(), "handful", ITEMS, "--x", "lon", "--y", "lone", "--crs", "EPSG:4326")
                        .out())
                .contains("None, since only 4 respondents share places");
        fit(survey(), "flat", ITEMS, "--kernel", "none");
        for (String name : List.of("none", "handful", "flat")) {
            assertThat(record(name).get("clusters").asInt()).isZero();
            assertThat(folder.resolve(name + "/summary.csv")).content().doesNotContain("cluster_sd");
        }
    }

    @Test
    void scoresIncludeTheEffectAndMapsLeaveItOut() throws IOException {
        Path survey = survey(
                "no answers,10,50,,3.1,east,X,,,,,",
                "no answers or village,10,50,,new,east,X,,,,,",
                "high,,,,3.1,east,X,,,1,,",
                "low,,,,3.2,north,X,,,1,,");
        Path points = Files.writeString(folder.resolve("points.csv"), "lon,lat\n10,50\n10.01,50\n");
        List<Object> wanted = List.of("--item-maps", "q3", "--at", points, "--cell", 1000);
        Path out = folder.resolve("map");
        Run run = Run.ok(
                "map",
                survey,
                ITEMS,
                "--cluster",
                "village",
                wanted,
                "--warmup",
                150,
                "--draws",
                150,
                "--chains",
                2,
                "--out",
                out);

        // 3.1 and 3.10 are two villages.
        assertThat(run.out()).contains("24 clusters, by the column 'village', with 8 respondents each");
        // The true shares of the variance are 0.8 and 0.2.
        JsonNode shares = record("map").at("/variance_shares/factor1");
        assertThat(shares.get("clusters").asDouble()).isCloseTo(0.8, within(0.2));
        assertThat(shares.get("households").asDouble()).isCloseTo(0.2, within(0.1));
        assertThat(out.resolve("report.html")).content().contains("What is particular to a cluster accounts for");

        // The first two villages are at 0.9 and -0.9 on the standardised scale.
        List<Map<String, String>> scores = Run.csv(out.resolve("scores.csv"));
        double village = scores.subList(0, SIZE).stream()
                .mapToDouble(row -> Run.number(row, "factor1_mean"))
                .average()
                .orElseThrow();
        assertThat(village).isCloseTo(0.9, within(0.45));
        assertThat(Run.number(scores.get(ROWS), "factor1_mean")).isCloseTo(village, within(0.1));
        assertThat(Run.number(scores.get(ROWS), "factor1_sd")).isLessThan(0.7);
        assertThat(Run.number(scores.get(ROWS + 1), "factor1_mean")).isCloseTo(0, within(0.3));
        assertThat(Run.number(scores.get(ROWS + 1), "factor1_sd")).isCloseTo(1, within(0.1));
        assertThat(Run.number(scores.get(ROWS + 2), "factor1_mean") - Run.number(scores.get(ROWS + 3), "factor1_mean"))
                .isGreaterThan(0.7);
        for (Map<String, String> point : Run.csv(out.resolve("predictions.csv"))) {
            assertThat(Run.number(point, "factor1_mean")).isCloseTo(0, within(0.3));
        }

        Path again = folder.resolve("again");
        Run.ok("predict", out.resolve("fit.lmfit"), wanted, "--out", again);
        for (String file : List.of("predictions.csv", "factor1_exceedance.tif")) {
            assertThat(again.resolve(file)).hasSameBinaryContentAs(out.resolve(file));
        }
    }

    @Test
    void aModelFileHasClustersOnlyIfItOrTheOptionSaysSo() throws IOException {
        fit(survey(), "plain", "--model", model(""));
        assertThat(record("plain").get("clusters").asInt()).isZero();
        fit(survey(), "option", "--model", model(""), "--cluster", "village");
        assertThat(record("option").at("/model/cluster").asText()).isEqualTo("village");

        Path tight = model(
                ", \"cluster\": true, \"standardize\": false, \"priors\": {\"cluster_sd[f]\": {\"median\": 0.7, \"logSd\": 0.01}}");
        fit(survey(), "tight", "--model", tight);
        assertThat(record("tight").get("clusters").asInt()).isEqualTo(48);
        assertThat(Run.csv(folder.resolve("tight/draws.csv")))
                .allMatch(draw -> Math.abs(Run.number(draw, "cluster_sd[f]") - 0.7) < 0.05);
        fit(survey(), "overruled", "--model", tight, "--cluster", "none");
        assertThat(record("overruled").get("clusters").asInt()).isZero();

        assertThat(fit(survey(), "bad", "--model", model(", \"priors\": {\"cluster_sd\": {\"median\": 1}}"))
                        .err())
                .contains("the model has no clusters");
        assertThat(fit(survey(), "bad", "--model", model(", \"cluster\": 3")).err())
                .contains("or true to make each place a cluster");
    }

    @Test
    void exploreWritesTheClustersIntoItsModel() throws IOException {
        Run.ok("explore", survey(), ITEMS, "--factors", 1, "--cluster", "village", "--out", folder.resolve("explored"));
        assertThat(Run.json(folder.resolve("explored/model.json"))
                        .get("cluster")
                        .asText())
                .isEqualTo("village");
    }

    @ParameterizedTest
    @CsvSource({
        "country, are in one cluster",
        "id, is different in every row",
        "q1, is both an item and the cluster",
        "psu, psu"
    })
    void aColumnThatMakesNoClustersIsRefused(String column, String message) throws IOException {
        Run run = fit(survey(), "bad", ITEMS, "--cluster", column);
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void rowsWithNoLabelAreClusteredByPlace() throws IOException {
        Path survey = survey(
                "a,10.1,50,,,east,X,1,1,1,1,0", "b,10.1,50,,NA,east,X,1,1,0,1,0", "c,10.1,50.1,,,east,X,0,0,0,1,0");
        Run run = fit(survey, "gaps", ITEMS, "--cluster", "village");
        assertThat(run.err()).contains("The cluster 'village' is missing in 3 rows (ids a, b, c)");
        assertThat(run.out()).contains("26 clusters, by the column 'village', with 1 to 8 respondents each");
        assertThat(fit(survey, "bad", ITEMS, "--cluster", "country", "--missing", "X")
                        .err())
                .contains("is missing in every row used");
        assertThat(fit(survey, "few", ITEMS, "--cluster", "ward").err())
                .contains("sets cluster_sd: there are only 3 clusters");
    }

    @Test
    void eachGroupHasItsOwnClusters() throws IOException {
        Path survey = survey("a,10,50.002,,3.1,east,X,1,1,1,1,0", "b,10,50.003,,3.1,east,X,0,0,0,1,1");
        Run run = fit(survey, "groups", ITEMS, "--cluster", "village", "--by", "ward");
        assertThat(run.err()).contains("The group 'east' has no fit of its own. All the rows used are in one cluster");
        assertThat(record("groups/north").get("clusters").asInt()).isEqualTo(11);
        assertThat(record("groups/south").get("clusters").asInt()).isEqualTo(12);
    }

    /** Cluster effects let a model learn from the rest of a respondent's village, but say nothing of a new one. */
    @Test
    @Tag("long")
    void compareCreditsTheEffectForARespondentButNotForAWholeCluster() throws IOException {
        fit(survey(), "with", ITEMS, "--kernel", "none", "--cluster", "village");
        fit(survey(), "without", ITEMS, "--kernel", "none");
        Run.ok(
                "compare",
                folder.resolve("with/fit.lmfit"),
                folder.resolve("without/fit.lmfit"),
                "--folds",
                2,
                "--out",
                folder.resolve("compared"));
        List<Map<String, String>> rows = Run.csv(folder.resolve("compared/comparison.csv"));
        ToDoubleFunction<String> gain = column -> rows.stream()
                .mapToDouble(row -> (row.get("model").contains("without") ? -1 : 1) * Run.number(row, column) / ROWS)
                .sum();
        // A village is high or low with equal odds, so knowing which is worth nearly log 2.
        assertThat(gain.applyAsDouble("elpd_loo")).isCloseTo(0.55, within(0.2));
        assertThat(gain.applyAsDouble("elpd_cv")).isCloseTo(0, within(0.1));
    }
}
