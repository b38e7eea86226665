package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.run.Lists;

/** What a run may do to the files around it, and its copies for older programs. */
@Tag("long")
class ResultFilesTest {
    @TempDir
    Path out;

    private List<String> dataFiles() throws IOException {
        try (Stream<Path> files = Files.walk(out)) {
            return files.map(file -> out.relativize(file).toString())
                    .filter(name -> name.matches(".*\\.(csv|gpkg|geojson|tif|shp|lmfit)|model.json"))
                    .toList();
        }
    }

    /** Each data file in turn is made a folder, which no result can replace. Only an announced one is refused before sampling. */
    @ParameterizedTest
    @CsvSource({"map, EPSG:4326", "fit, EPSG:3857", "index, EPSG:3857", "panel, EPSG:3857", "items, EPSG:4326"})
    void everyOperationWritesPortableCopiesInAnotherCrsAndAnnouncesEveryFileBeforeItSamples(
            String operation, String crs) throws IOException {
        List<Object> command = Lists.join(
                Commands.of(operation),
                operation.equals("map")
                        ? List.of(
                                "--at",
                                Run.EXAMPLE,
                                "--item-maps",
                                "worried",
                                "--excursion",
                                0.8,
                                "--next-sites",
                                2,
                                "--areas",
                                areas())
                        : List.of(),
                Run.BRIEF,
                List.of("--portable", crs, "--progress", "lines", "--out", out));
        Run.ok(command);
        assertThat(Run.json(out.resolve("portable/layers.json")))
                .hasSameSizeAs(Run.json(out.resolve("run.json")).get("layers"))
                .isNotEmpty();
        for (String name : dataFiles()) {
            Path file = out.resolve(name);
            if (name.endsWith(".shp")) {
                assertThat(Crs.parse(Files.readString(out.resolve(name.replace(".shp", ".prj"))))
                                .code())
                        .isEqualTo(crs);
            }
            Files.delete(file);
            Files.createDirectory(file);
            Run refused = Run.of(command);
            assertThat(refused.code()).as(name).isEqualTo(2);
            assertThat(refused.err()).as(name).contains(name + " is a folder").doesNotContain("%");
            Files.delete(file);
        }
    }

    private Path areas() throws IOException {
        return Files.writeString(
                out.resolve("districts.txt"),
                "{\"type\": \"FeatureCollection\", \"features\": [{\"type\": \"Feature\", \"properties\": {}, \"geometry\": {\"type\": \"Polygon\","
                        + " \"coordinates\": [[[-27.21, 4.08], [-27.19, 4.08], [-27.19, 4.11], [-27.21, 4.08]]]}}]}");
    }

    @Test
    void aClashWithAnInputIsRefusedBeforeSamplingButAnInputBesideTheResultsIsNot() throws IOException {
        Path input = Files.copy(Commands.ANSWERS, out.resolve("items.csv"));
        List<Object> command = new ArrayList<>(Commands.of("items"));
        command.set(1, input);
        Run refused = Run.of(command, "--progress", "lines", "--out", out);
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("items.csv would be overwritten").doesNotContain("%");
        assertThat(out.toFile().list()).containsExactly("items.csv");

        Path model = Files.copy(Run.EXAMPLE.resolveSibling("model.json"), out.resolve("model.json"));
        Run.ok("fit", Run.EXAMPLE, "--model", model, Run.BRIEF, "--out", out);
        assertThat(model).hasSameBinaryContentAs(Run.EXAMPLE.resolveSibling("model.json"));
    }

    @Test
    void exploreKeepsAModelFileThatWasWrittenByHand() throws IOException {
        Files.writeString(out.resolve("model.json"), "mine");
        assertThat(Run.ok("explore", Run.EXAMPLE, "--items", "worried..smaller_meals", "--out", out)
                        .err())
                .contains("model.json to model.kept-1.json");
        assertThat(out.resolve("model.kept-1.json")).hasContent("mine");
        assertThat(Run.json(out.resolve("model.json")).has("factors")).isTrue();
    }

    @Test
    void aCrsThatCannotHoldTheSurveyCostsOnlyTheCopies() {
        String farSide =
                "PROJCS[\"far\",GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],"
                        + "UNIT[\"degree\",0.0174532925199433]],PROJECTION[\"Orthographic\"],PARAMETER[\"central_meridian\",150],PARAMETER[\"latitude_of_origin\",0],UNIT[\"metre\",1]]";
        assertThat(Run.ok(Commands.of("map"), Run.BRIEF, "--portable", farSide, "--out", out)
                        .err())
                .contains("does not reach all of");
        assertThat(out.resolve("fit.lmfit")).exists();
    }
}
