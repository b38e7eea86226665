package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.latentmap.internal.cli.Run.BRIEF;
import static org.latentmap.internal.cli.Run.EXAMPLE;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.numeric.Vectors;

class WorkflowTest {
    @TempDir
    Path folder;

    /** The example with a season, an ordinal item in words, and a skewed measurement, the last two made from its answers. */
    private Path richer() throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(Files.readAllLines(EXAMPLE));
        lines.set(0, lines.get(0) + ",season,meals,spend");
        for (int row = 1; row < lines.size(); row++) {
            int yes = Arrays.stream(lines.get(row).split(",", -1), 5, 8)
                    .mapToInt(Integer::parseInt)
                    .sum();
            lines.set(
                    row,
                    lines.get(row) + (row % 2 == 0 ? ",dry," : ",../wet,")
                            + List.of("never", "rarely", "often", "always").get(yes) + ","
                            + Math.exp(random.nextGaussian(-yes, 1)));
        }
        return Files.write(folder.resolve("richer.csv"), lines);
    }

    @Test
    @Tag("long")
    void exploreFindsTheExamplesFactorsAndItsModelFits() throws IOException {
        Run.ok("explore", EXAMPLE, "--items", "worried..ate_seed_stock", "--max-factors", 3, "--out", folder);
        JsonNode factors = Run.json(folder.resolve("model.json")).get("factors");
        assertThat(factors.size()).isEqualTo(2);
        assertThat(factors.get(0).get("items").toString())
                .isEqualTo(Run.json(EXAMPLE.resolveSibling("model.json"))
                        .at("/factors/0/items")
                        .toString());
        assertThat(Run.csv(folder.resolve("variograms.csv"))).hasSize(30);
        Run.ok("fit", EXAMPLE, "--model", folder.resolve("model.json"), BRIEF, "--out", folder);
    }

    @Test
    void mixedItemsAndCovariatesGoThroughASavedFitToPredictions() throws IOException {
        Path survey = richer();
        Run run = Run.ok(
                "fit",
                survey,
                "--items",
                "worried,few_foods,meals,spend",
                "--log",
                "spend",
                "--covariates",
                "season",
                "--smooth",
                "id",
                "--kernel",
                "matern32",
                BRIEF,
                "--out",
                folder);
        assertThat(run.out()).contains("Items: 2 binary; 1 ordinal (meals); 1 continuous (spend).");
        assertThat(Run.csv(folder.resolve("summary.csv")))
                .extracting(row -> row.get("variable"))
                .contains(
                        "threshold[meals,3]",
                        "residual_sd[spend]",
                        "effect[season=dry,factor1]",
                        "effect[id,factor1]",
                        "smooth_sd[id,factor1]");
        Run.ok("predict", folder, "--at", survey, "--item-maps", "worried,meals", "--out", folder.resolve("above"));
        Run.ok("predict", folder, "--at", survey, "--direction", "below", "--out", folder.resolve("below"));
        List<Map<String, String>> above = Run.csv(folder.resolve("above/predictions.csv"));
        assertThat(Run.number(above.get(7), "factor1_exceedance")
                        + Run.number(
                                Run.csv(folder.resolve("below/predictions.csv")).get(7), "factor1_exceedance"))
                .isCloseTo(1, within(1e-6));
        double observed = Run.csv(survey).stream()
                .mapToDouble(row -> Run.number(row, "worried"))
                .average()
                .orElseThrow();
        assertThat(above.stream()
                        .mapToDouble(row -> Run.number(row, "worried_probability"))
                        .average()
                        .orElseThrow())
                .isCloseTo(observed, within(0.04));
        Path unknown = Files.writeString(folder.resolve("at.csv"), "lon,lat,id,season\n-27.2,4.1,5,monsoon\n");
        assertThat(Run.of("predict", folder, "--at", unknown, "--out", folder).err())
                .contains("'monsoon' in row 1");
    }

    @Test
    void eachGroupGetsAFolderAndAPlaceInTheReport() throws IOException {
        Path out = folder.resolve("out");
        Run.ok(
                "map",
                richer(),
                "--items",
                "worried..went_hungry",
                "--by",
                "season",
                "--cell",
                100,
                BRIEF,
                "--out",
                out);
        assertThat(Run.json(out.resolve("dry/run.json")).get("rows_used").asInt())
                .isEqualTo(210);
        assertThat(Run.json(out.resolve("_wet/run.json")).get("grid").toString())
                .isEqualTo(Run.json(out.resolve("run.json")).get("grid").toString());
        assertThat(Run.csv(out.resolve("groups.csv"))).hasSize(2 * 13);
        assertThat(out.resolve("report.html")).content().contains("The groups compared", "factor1, dry");
    }

    @Test
    @Tag("long")
    void compareFavoursTheFieldThatMadeTheData() throws IOException {
        List<Object> common = List.of("--items", "worried..went_hungry", "--warmup", 200, "--draws", 150);
        Run.ok("fit", EXAMPLE, common, "--out", folder.resolve("field"));
        Run.ok("fit", EXAMPLE, common, "--kernel", "none", "--out", folder.resolve("none"));
        assertThat(Run.ok(
                                "compare",
                                folder.resolve("none"),
                                folder.resolve("field/fit.lmfit"),
                                "--folds",
                                2,
                                "--out",
                                folder)
                        .out())
                .contains("field predicts a left-out respondent best.");
        List<Map<String, String>> rows = Run.csv(folder.resolve("comparison.csv"));
        assertThat(Run.number(rows.get(0), "dic")).isGreaterThan(Run.number(rows.get(1), "dic"));
        // With no field, a block is no harder to predict than a single respondent, but for the halved sample.
        assertThat(Run.number(rows.get(0), "elpd_cv"))
                .isCloseTo(Run.number(rows.get(0), "elpd_loo"), withinPercentage(5));
        assertThat(Run.number(rows.get(1), "elpd_cv")).isLessThan(Run.number(rows.get(1), "elpd_loo"));

        Run.ok("fit", EXAMPLE, "--items", "worried..skipped_meal", BRIEF, "--out", folder.resolve("fewer"));
        assertThat(Run.of("compare", folder.resolve("field"), folder.resolve("fewer"), "--out", folder)
                        .err())
                .contains("different items or rows");
    }

    @Test
    @Tag("long")
    void thePersonalityItemsFallIntoTheirFiveTraits() throws IOException {
        Run.ok("explore", Run.shared("data/bfi_personality/responses.csv"), "--items", "A1..O5", "--out", folder);
        List<Map<String, String>> loadings = Run.csv(folder.resolve("loadings.csv"));
        assertThat(loadings.get(0)).hasSize(6);
        for (Map<String, String> row : loadings) {
            int strongest = Vectors.order(5, k -> -Math.abs(Run.number(row, "factor" + (k + 1))))[0];
            assertThat(row.get("item").charAt(0)).isEqualTo("ACENO".charAt(strongest));
        }
    }
}
