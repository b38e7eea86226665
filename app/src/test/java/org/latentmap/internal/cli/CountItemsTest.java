package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.numeric.Variates;

/** {@code --counts} and {@code --effort} through every command that takes a survey. */
class CountItemsTest {
    private static final int ROWS = 120;
    private static final List<String> COUNTS = List.of("--counts", "ants,bees,moths");
    private static final List<String> EFFORT = List.of("--effort", "minutes");

    @TempDir
    Path folder;

    /**
     * A simulated survey, whose factor rises to the east. There are about 0.2 ants a minute. Row 2 has no count of bees, row
     * 3 no counts and no effort, and row 4 no place. The last row is given.
     */
    private Path survey(String lastRow) throws IOException {
        RandomGenerator random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(List.of("id,lon,lat,minutes,shade,ants,bees,moths,flowers,none"));
        for (int row = 1; row < ROWS; row++) {
            double east = random.nextDouble();
            double score = 3 * (east - 0.5) + 0.5 * random.nextGaussian();
            int minutes = 10 << random.nextInt(5);
            List<String> counts = IntStream.of(20, 5, 50)
                    .mapToDouble(rate -> minutes * rate / 100.0 * Math.exp(0.6 * score))
                    .mapToObj(mean ->
                            String.valueOf((int) Variates.poisson(mean * Variates.gamma(5, random) / 5, random)))
                    .toList();
            lines.add(String.join(
                    ",",
                    String.valueOf(row),
                    row == 4 ? "," : (10 + 0.01 * east) + "," + (50 + 0.01 * random.nextDouble()),
                    row == 3 ? "" : String.valueOf(minutes),
                    String.valueOf(random.nextGaussian()),
                    row == 3 ? ",," : row == 2 ? counts.get(0) + ",," + counts.get(2) : String.join(",", counts),
                    score + random.nextGaussian() > 0 ? "1" : "0",
                    "0"));
        }
        lines.add(ROWS + ",10.005,50.005," + lastRow);
        return Files.write(folder.resolve("insects.csv"), lines);
    }

    private Path survey() throws IOException {
        return survey("20,0,4,1,10,1,0");
    }

    private Path fit(String name, Object... options) throws IOException {
        Run.ok("fit", survey(), List.of(options), Run.BRIEF, "--out", folder.resolve(name));
        return folder.resolve(name);
    }

    @Test
    void countsAreMappedForOneUnitOfEffortAndTheSavedFitGivesTheSame() throws IOException {
        Path points = Files.writeString(
                folder.resolve("points.csv"), "lon,lat\n10.001,50.005\n10.005,50.005\n10.009,50.005\n");
        List<Object> wanted = List.of("--item-maps", "ants,flowers", "--at", points, "--cell", 200);
        Path out = folder.resolve("map");
        Run run = Run.ok(
                "map",
                survey(),
                "--items",
                "flowers",
                COUNTS,
                EFFORT,
                "--covariates",
                "shade",
                wanted,
                "--warmup",
                100,
                "--draws",
                100,
                "--chains",
                2,
                "--out",
                out);
        assertThat(run.out()).contains("Items: 1 binary; 3 count (ants, bees, moths).");
        assertThat(Run.csv(out.resolve("summary.csv")))
                .extracting(row -> row.get("variable"))
                .contains("dispersion[ants]", "easiness[moths]", "effect[shade,factor1]")
                .doesNotContain("dispersion[flowers]");
        List<Map<String, String>> predicted = Run.csv(out.resolve("predictions.csv"));
        for (int point = 0; point < 3; point++) {
            // The mean of 0.2 exp(0.6 score) at scores of -1.2, 0 and 1.2, with noise of sd 0.5.
            double truth = Math.log(0.2) + 0.72 * (point - 1) + 0.045;
            assertThat(Math.log(Run.number(predicted.get(point), "ants_expected")))
                    .isCloseTo(truth, within(0.5));
        }
        assertThat(out.resolve("ants_expected.sld")).content().contains("Expected count of ants per unit of minutes");
        assertThat(out.resolve("flowers_probability.sld")).content().doesNotContain("minutes");
        assertThat(out.resolve("report.html")).content().contains("How clumped the counts are");

        Path again = folder.resolve("again");
        Run.ok("predict", out.resolve("fit.lmfit"), wanted, "--out", again);
        for (String file : List.of("predictions.csv", "ants_expected.tif", "ants_expected.sld")) {
            assertThat(again.resolve(file)).hasSameBinaryContentAs(out.resolve(file));
        }
    }

    /** The fit is of a simulated survey with three counts, an effort and a binary item. It must never be made again. */
    @Test
    void aFitWithCountsThatVersion3WroteGivesWhatItGave() throws IOException {
        Path fits = Path.of("src/test/resources/fits");
        Run.ok(
                "predict",
                fits.resolve("3/counts.lmfit"),
                "--at",
                fits.resolve("1/points.csv"),
                "--item-maps",
                "ants",
                "--out",
                folder);
        List<Map<String, String>> then = Run.csv(fits.resolve("3/counts.csv"));
        List<Map<String, String>> now = Run.csv(folder.resolve("predictions.csv"));
        assertThat(now).hasSameSizeAs(then);
        for (int row = 0; row < then.size(); row++) {
            for (String column : List.of("factor1_mean", "factor1_sd", "ants_expected")) {
                assertThat(Run.number(now.get(row), column))
                        .as(column)
                        .isCloseTo(Run.number(then.get(row), column), within(0.01));
            }
        }
    }

    @Test
    void theModelOfAFitGivesTheSameFitAsAModelFile() throws IOException {
        Path first = fit("first", "--counts", "ants..moths", "--effort", "minutes");
        Path model = Files.writeString(
                folder.resolve("model.json"),
                Run.json(first.resolve("run.json")).get("model").toString());
        assertThat(fit("second", "--model", model).resolve("summary.csv"))
                .hasSameTextualContentAs(first.resolve("summary.csv"));
    }

    @Test
    void fitsWithAndWithoutTheEffortCanBeComparedButNotWithAContinuousOne() throws IOException {
        Path with = fit("with", "--counts", "ants..moths", "--effort", "minutes");
        Path without = fit("without", "--counts", "ants..moths");
        Path out = folder.resolve("compared");
        Run.ok("compare", without.resolve("fit.lmfit"), with.resolve("fit.lmfit"), "--out", out);
        List<Map<String, String>> rows = Run.csv(out.resolve("comparison.csv"));
        ToDoubleFunction<String> elpd = name -> rows.stream()
                .filter(row -> row.get("model").equals(name))
                .mapToDouble(row -> Run.number(row, "elpd_loo"))
                .findFirst()
                .orElseThrow();
        assertThat(elpd.applyAsDouble("with")).isGreaterThan(elpd.applyAsDouble("without") + 20);

        Path logged = fit("logged", "--items", "ants..moths", "--log", "ants..moths");
        Run refused = Run.of("compare", with.resolve("fit.lmfit"), logged.resolve("fit.lmfit"), "--out", out);
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("'ants', or in its type");
    }

    @Test
    void exploreWritesAModelFileThatKeepsTheCountsAndAPreviewTakesIt() throws IOException {
        Path out = folder.resolve("explored");
        Run.ok("explore", survey(), "--items", "flowers", COUNTS, EFFORT, "--out", out);
        assertThat(out.resolve("report.html")).content().contains("log(1 + count)");
        Path preview = folder.resolve("preview");
        Run.ok("fit", survey(), "--model", out.resolve("model.json"), "--quick", "--out", preview);
        assertThat(Run.json(preview.resolve("run.json")).at("/model/effort").asText())
                .isEqualTo("minutes");
        assertThat(preview.resolve("summary.csv")).content().contains("dispersion[bees]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "20,0,-4,1,10,1,0 | --counts ants..moths | 'ants' has '-4' in row 120 | cannot be negative",
                "20,0,4,1.5,10,1,0 | --counts ants..moths | 'bees' has '1.5' in row 120 | whole number",
                "0,0,4,1,10,1,0 | --counts ants..moths --effort minutes | 'minutes' has '0' in row 120 | above 0",
                ",0,4,1,10,1,0 | --counts ants..moths --effort minutes | is missing in row 120 | empty the counts",
                "20,0,4,1,10,1,0 | --counts ants..moths --effort hours | 'hours' | minutes",
                "20,0,4,1,10,1,0 | --items ants..moths --log ants..moths --effort minutes | no item is one | --counts",
                "20,0,4,1,10,1,0 | --counts ants,bees,none | 'none' is constant: it is 0 in all | Leave it out",
                "20,0,4,1,10,1,0 | --counts ants..moths --log ants | 'ants' is given a type | is given two"
            })
    void badInputIsNamedWithItsRemedy(String lastRow, String options, String found, String remedy) throws IOException {
        Run run = Run.of("fit", survey(lastRow), List.of(options.split(" ")), "--out", folder.resolve("out"));
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(found, remedy);
    }

    /** Every fifth core is held out. The plot has no CRS, so it is laid in a projection that is in metres. */
    @Test
    @Tag("long")
    void theMitesConvergeAndArePredictedBetterThanByEachSpeciesMean() throws IOException {
        List<String> lines = Files.readAllLines(Run.shared("data/mite_counts/cores.csv"));
        Path fitted = Files.write(
                folder.resolve("fitted.csv"),
                IntStream.range(0, lines.size())
                        .filter(i -> i == 0 || i % 5 != 0)
                        .mapToObj(lines::get)
                        .toList());
        Path held = Files.write(
                folder.resolve("held.csv"),
                IntStream.range(0, lines.size())
                        .filter(i -> i % 5 == 0)
                        .mapToObj(lines::get)
                        .toList());
        String all = "Brachy..Trimalc2";
        Path out = folder.resolve("mites");
        Run.ok("map", fitted, "--counts", all, "--crs", "EPSG:3857", "--at", held, "--item-maps", all, "--out", out);
        assertThat(Run.json(out.resolve("run.json")).get("converged").asBoolean())
                .isTrue();

        List<Map<String, String>> training = Run.csv(fitted);
        List<Map<String, String>> truth = Run.csv(held);
        List<Map<String, String>> predicted = Run.csv(out.resolve("predictions.csv"));
        double ofModel = 0;
        double ofMeans = 0;
        for (String species : List.of(lines.get(0).split(",")).subList(5, 40)) {
            double mean = training.stream()
                    .mapToDouble(row -> Run.number(row, species))
                    .average()
                    .orElseThrow();
            for (int i = 0; i < truth.size(); i++) {
                double count = Run.number(truth.get(i), species);
                ofModel += poissonDeviance(count, Run.number(predicted.get(i), species + "_expected"));
                ofMeans += poissonDeviance(count, mean);
            }
        }
        assertThat(ofModel).isLessThan(ofMeans);
    }

    /** Its expectation is least at the true mean, whatever the counts' distribution. */
    private static double poissonDeviance(double count, double mean) {
        return 2 * ((count == 0 ? 0 : count * Math.log(count / mean)) - count + mean);
    }
}
