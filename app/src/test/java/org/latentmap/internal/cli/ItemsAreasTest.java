package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Areas and excursion sets of the difficulty of the simulated example's items. */
@Tag("long")
class ItemsAreasTest {
    /** The two areas are squares of this side, in degrees, side by side from this corner. */
    private static final double SIDE = 0.04;

    private static final double WEST = -27.29;
    private static final double SOUTH = 4.12;
    private static final int ACROSS = 10;
    private static final List<String> FILES =
            List.of("areas.csv", "areas.gpkg", "difficulty_excursion.tif", "excursions.geojson");

    @TempDir
    Path out;

    private List<Object> wanted = List.of();

    @BeforeEach
    void writeTheAreas() throws IOException {
        String features = IntStream.range(0, 2)
                .mapToObj(area -> """
                        {"type": "Feature", "properties": {"zone": "%s"}, "geometry": {"type": "Polygon",
                         "coordinates": [[[%2$s, %4$s], [%3$s, %4$s], [%3$s, %5$s], [%2$s, %5$s], [%2$s, %4$s]]]}}""".formatted(
                        area == 0 ? "west" : "east", WEST + area * SIDE, WEST + (area + 1) * SIDE, SOUTH, SOUTH + SIDE))
                .collect(Collectors.joining(","));
        Path areas = Files.writeString(
                out.resolve("zones.geojson"), "{\"type\": \"FeatureCollection\", \"features\": [" + features + "]}");
        wanted = List.of("--areas", areas, "--area-id", "zone", "--excursion", 0.8, "--threshold", -0.5);
    }

    /** A lattice of points in each area, one area after the other. */
    private Path lattice() throws IOException {
        return Files.writeString(
                out.resolve("lattice.csv"),
                IntStream.range(0, 2 * ACROSS * ACROSS)
                        .mapToObj(i -> (WEST + (Math.floorDiv(i, ACROSS) + 0.5) * SIDE / ACROSS) + ","
                                + (SOUTH + (i % ACROSS + 0.5) * SIDE / ACROSS))
                        .collect(Collectors.joining("\n", "lon,lat\n", "\n")));
    }

    private static double mean(List<Map<String, String>> rows, String column) {
        return rows.stream()
                .mapToDouble(row -> Run.number(row, column))
                .average()
                .orElseThrow();
    }

    private static double totalArea(Path file) throws IOException {
        JsonNode features = Run.json(file).get("features");
        return StreamSupport.stream(features.spliterator(), false)
                .mapToDouble(feature -> feature.get("properties").get("area").asDouble())
                .sum();
    }

    /** An area's mean is that of its points, within 4.5 Monte Carlo errors, and it is known better than they are. */
    private static void checkAgainstThePoints(Path folder, int draws) throws IOException {
        List<Map<String, String>> areas = Run.csv(folder.resolve("areas.csv"));
        List<Map<String, String>> points = Run.csv(folder.resolve("predictions.csv"));
        assertThat(areas).extracting(area -> area.get("id")).containsExactly("west", "east");
        for (int area = 0; area < areas.size(); area++) {
            List<Map<String, String>> own = points.subList(area * ACROSS * ACROSS, (area + 1) * ACROSS * ACROSS);
            double sd = Run.number(areas.get(area), "difficulty_sd");
            assertThat(Run.number(areas.get(area), "difficulty_mean"))
                    .isCloseTo(mean(own, "difficulty_mean"), within(4.5 * sd / Math.sqrt(draws)));
            assertThat(sd).isPositive().isLessThan(mean(own, "difficulty_sd"));
            assertThat(Run.number(areas.get(area), "difficulty_share")).isStrictlyBetween(0.0, 1.0);
        }
    }

    /** Returns the folder of results. */
    private Path checkItems(String model) throws IOException {
        Path first = out.resolve("first");
        List<Object> sampling = List.of("--model", model, "--chains", 2, "--warmup", 100, "--draws", 100);
        List<Object> more = List.of("--at", lattice(), "--hotspot-level", 0.8);
        Run.ok(Commands.of("items"), sampling, wanted, more, "--out", first);
        checkAgainstThePoints(first, 200);
        assertThat(totalArea(first.resolve("excursions.geojson")))
                .isPositive()
                .isLessThan(totalArea(first.resolve("hotspots.geojson")));
        assertThat(Files.readString(first.resolve("report.html")))
                .contains("Areas by difficulty", "new items there whose own difficulty", "Joint excursion sets")
                .doesNotContain("People", "respondent");
        return first;
    }

    @Test
    void aFieldHasAreasAndAnExcursionSet() throws IOException {
        checkItems("sgp");
    }

    @Test
    void aCarModelHasThemTooAndPredictRepeatsThem() throws IOException {
        Path first = checkItems("2plus");
        Path again = out.resolve("again");
        Run.ok("predict", first, "--cell", 1000, wanted, "--threads", 1, "--out", again);
        for (String file : List.of("areas.csv", "difficulty_excursion.tif", "excursions.geojson")) {
            assertThat(again.resolve(file)).hasSameBinaryContentAs(first.resolve(file));
        }
    }

    @Test
    void aFitOfFormat1HasAreasAndAnExcursionSet() throws IOException {
        Path folder = out.resolve("old");
        Run.ok(
                "predict",
                "src/test/resources/fits/1/items.lmfit",
                "--cell",
                1000,
                "--at",
                lattice(),
                wanted,
                "--out",
                folder);
        checkAgainstThePoints(folder, 20);
        assertThat(FILES).allSatisfy(file -> assertThat(folder.resolve(file)).isNotEmptyFile());
    }

    /** A folder stands in the way of each file in turn. Only an announced file is refused before any work is done. */
    @Test
    void theFilesAreAnnounced() throws IOException {
        for (String file : FILES) {
            Path folder = Files.createDirectories(out.resolve("for-" + file).resolve(file))
                    .getParent();
            for (List<?> command :
                    List.of(Commands.of("items"), List.of("predict", "src/test/resources/fits/2/items.lmfit"))) {
                Run refused = Run.of(command, wanted, "--progress", "lines", "--out", folder);
                assertThat(refused.code()).isEqualTo(2);
                assertThat(refused.err()).contains(file + " is a folder").doesNotContain("Drawing", "Sampling");
            }
        }
    }

    @Test
    void itemsWithNoPlaceOnTheEarthHaveNoAreas() throws IOException {
        Path unlocated = Files.write(
                out.resolve("answers.csv"),
                Files.readAllLines(Commands.ANSWERS).stream()
                        .map(line -> line.replaceFirst("^([^,]*,[^,]*),[^,]*,[^,]*", "$1"))
                        .toList());
        List<Object> columns = List.of("--person", "volunteer", "--item", "camera", "--response", "correct");
        Run refused = Run.of("items", unlocated, columns, wanted, "--out", out.resolve("none"));
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).contains("no place on the Earth", "--areas");
    }
}
