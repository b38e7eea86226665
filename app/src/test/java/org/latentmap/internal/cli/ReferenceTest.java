package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.formats.LayerChoice;
import org.latentmap.internal.formats.TableFile;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.table.ColumnList;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;

/** The simulated town whose posterior is known, and real surveys. The limits are the reference's own. */
@Tag("long")
class ReferenceTest {
    @TempDir
    Path out;

    @ParameterizedTest
    @ValueSource(strings = {"dense", "vecchia"})
    void town200HasTheReferencePosterior(String field) throws IOException {
        Path town = Run.shared("reference/town200");
        Run.ok(
                "fit",
                town.resolve("survey.csv"),
                "--model",
                town.resolve("model.json"),
                "--crs",
                "EPSG:32719",
                "--draws",
                2500,
                "--field",
                field,
                "--out",
                out);
        assertThat(Run.json(out.resolve("run.json")).get("min_ess").asDouble()).isGreaterThan(2000);
        Run.ok("predict", out.resolve("fit.lmfit"), "--at", town.resolve("truth_grid.csv"), "--out", out);
        compare(field, town.resolve("expected_summary.csv"), out.resolve("summary.csv"));
        compare(field, town.resolve("expected_scores.csv"), out.resolve("scores.csv"));
        compare(field, town.resolve("expected_predictions.csv"), out.resolve("predictions.csv"));
    }

    private static void compare(String field, Path reference, Path ours) throws IOException {
        List<Map<String, String>> expected = Run.csv(reference);
        List<Map<String, String>> found = Run.csv(ours);
        assertThat(found).hasSameSizeAs(expected);
        double[] worst = new double[3];
        for (int i = 0; i < expected.size(); i++) {
            Map<String, String> want = expected.get(i);
            Map<String, String> got = want.containsKey("variable")
                    ? found.stream()
                            .filter(row -> row.get("variable").equals(want.get("variable")))
                            .findFirst()
                            .orElseThrow()
                    : found.get(i);
            for (String column : want.keySet()) {
                if (column.endsWith("mean")) {
                    double sd = Run.number(want, column.replace("mean", "sd"));
                    worst[0] = Math.max(worst[0], Math.abs(Run.number(got, column) - Run.number(want, column)) / sd);
                } else if (column.endsWith("sd")) {
                    worst[1] = Math.max(worst[1], Math.abs(Run.number(got, column) / Run.number(want, column) - 1));
                } else if (column.endsWith("exceedance")) {
                    worst[2] = Math.max(worst[2], Math.abs(Run.number(got, column) - Run.number(want, column)));
                }
            }
        }
        System.out.printf(
                "%s %s: mean within %.3f sd, sd within %.1f%%, probability within %.3f%n",
                field, ours.getFileName(), worst[0], 100 * worst[1], worst[2]);
        assertThat(worst[0]).isLessThan(0.15);
        assertThat(worst[1]).isLessThan(0.15);
        assertThat(worst[2]).isLessThan(0.04);
    }

    @Test
    void theBirdsConvergeOnAFactorThatFollowsElevation() throws IOException {
        Path birds = Run.shared("data/hubbard_brook_birds/birds.gpkg");
        Run.ok("fit", birds, "--items", "AMRE..REVI", "--anchor", "BLPW", "--out", out);
        assertThat(Run.json(out.resolve("run.json")).get("converged").asBoolean())
                .isTrue();
        Table sites = TableFile.read(birds, "birds", new LayerChoice(null, LayerChoice.Kind.POINTS));
        double[] elevation = column(sites, "elev_m");
        double[] score = Run.csv(out.resolve("scores.csv")).stream()
                .mapToDouble(row -> Run.number(row, "factor1_mean"))
                .toArray();

        // The blackpoll warbler breeds in the spruce and fir of the ridges, and the fit never sees elevation.
        for (String species : ColumnList.expand(sites, "AMRE..REVI")) {
            assertThat(correlation(score, elevation))
                    .as(species)
                    .isGreaterThan(Math.abs(correlation(column(sites, species), elevation)));
        }
    }

    private static double[] column(Table table, String name) {
        return IntStream.range(0, table.size())
                .mapToDouble(row ->
                        Cells.number(table.cell(row, table.require(name))).orElseThrow())
                .toArray();
    }

    private static double correlation(double[] x, double[] y) {
        double covariance = (Vectors.dot(x, y) - x.length * Vectors.mean(x) * Vectors.mean(y)) / (x.length - 1);
        return covariance / Math.sqrt(Vectors.variance(x) * Vectors.variance(y));
    }

    @Test
    void foodInsecurityInEthiopiaConvergesAndKeepsEveryRow() throws IOException {
        List<String> lines = Files.readAllLines(Run.shared("data/rhomis_food_security/households.csv"));
        Path survey = Files.write(
                out.resolve("ethiopia.csv"),
                lines.stream()
                        .filter(line -> line.matches(".*(country|ethiopia).*"))
                        .toList());
        Run run = Run.ok("map", survey, "--items", "fies_*", "--cell", 20_000, "--out", out);
        assertThat(Run.json(out.resolve("run.json")).get("converged").asBoolean())
                .isTrue();
        assertThat(run.err()).contains("no coordinates: 8 rows");
        assertThat(Run.csv(out.resolve("scores.csv"))).hasSize(620);
    }
}
