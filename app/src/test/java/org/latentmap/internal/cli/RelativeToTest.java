package org.latentmap.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.engine.Families;
import org.latentmap.internal.engine.spifa.SpifaContent;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.spifa.SpifaFit;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** A threshold that is measured from the survey's average, on a simulated survey whose priors push that average far from 0. */
class RelativeToTest {
    @TempDir
    Path out;

    private static double[] column(Path file, String name) throws IOException {
        return Run.csv(file).stream().mapToDouble(row -> Run.number(row, name)).toArray();
    }

    @Test
    void exceedanceIsTheShareOfDrawsInWhichAPlaceIsAboveThatDrawsAverageAndTheMeansStay() throws IOException {
        Path model = Files.writeString(
                out.resolve("low.json"),
                "{'factors': [{'name': 'f', 'items': ['worried..child_hungry'], 'field': {'range': {'median': 5000, 'logSd': 0.2}, 'sd': {'median': 2}}}], 'priors': {'easiness': {'mean': 3}}}"
                        .replace('\'', '"'));
        Path fit = out.resolve("fit");
        assertThat(Run.ok(
                                "fit",
                                Run.EXAMPLE,
                                "--model",
                                model,
                                "--warmup",
                                100,
                                "--draws",
                                150,
                                "--chains",
                                2,
                                "--out",
                                fit)
                        .err())
                .contains("far from the model's 0");
        assertThat(Run.ok("predict", fit, "--at", Run.EXAMPLE, "--out", out.resolve("model"))
                        .err())
                .contains("so most places lie below 0", "--relative-to survey");
        assertThat(Run.ok(
                                "predict",
                                fit,
                                "--at",
                                Run.EXAMPLE,
                                "--relative-to",
                                "survey",
                                "--threshold",
                                0.1,
                                "--out",
                                out.resolve("survey"))
                        .err())
                .doesNotContain("far from");
        Path fromModel = out.resolve("model/predictions.csv");
        Path fromSurvey = out.resolve("survey/predictions.csv");
        assertThat(Vectors.mean(column(fromModel, "f_exceedance"))).isLessThan(0.05);
        assertThat(column(fromSurvey, "f_mean")).containsExactly(column(fromModel, "f_mean"));
        assertThat(column(fromSurvey, "f_sd")).containsExactly(column(fromModel, "f_sd"));

        // At a surveyed place, the draws of the field are in the fit and can simply be counted.
        SpifaFit saved = Families.readFit(Upload.of("fit", Files.readAllBytes(fit.resolve("fit.lmfit"))))
                .content(SpifaContent.class)
                .fit();
        int[] places = IntStream.range(0, saved.survey().households())
                .map(saved::placeOf)
                .toArray();
        double[] counted = new double[places.length];
        for (FieldDraw draw : saved.fields().get(0)) {
            double average = Arrays.stream(places)
                    .mapToDouble(place -> draw.values()[place])
                    .average()
                    .orElseThrow();
            Arrays.setAll(
                    counted,
                    i -> counted[i]
                            + (draw.values()[places[i]] > average + 0.1
                                    ? 1.0 / saved.kept().size()
                                    : 0));
        }
        assertThat(column(fromSurvey, "f_exceedance")).containsExactly(counted, within(0.02));

        Path whole = Files.writeString(
                out.resolve("whole.geojson"),
                "{'type': 'FeatureCollection', 'features': [{'type': 'Feature', 'properties': {}, 'geometry': {'type': 'Polygon', 'coordinates': [HULL]}}]}"
                        .replace("HULL", hull())
                        .replace('\'', '"'));
        for (String origin : List.of("model", "survey")) {
            Run.ok(
                    "predict",
                    fit,
                    "--cell",
                    100,
                    "--areas",
                    whole,
                    "--excursion",
                    0.8,
                    "--relative-to",
                    origin,
                    "--out",
                    out.resolve(origin));
        }
        assertThat(column(out.resolve("survey/areas.csv"), "f_mean"))
                .containsExactly(column(out.resolve("model/areas.csv"), "f_mean"));
        assertThat(column(out.resolve("model/areas.csv"), "f_share")[0]).isLessThan(0.15);
        assertThat(column(out.resolve("survey/areas.csv"), "f_share")[0]).isCloseTo(0.5, within(0.1));
        assertThat(Run.json(out.resolve("model/excursions.geojson")).get("features"))
                .isEmpty();
        assertThat(Run.json(out.resolve("survey/excursions.geojson")).get("features"))
                .isNotEmpty();
        assertThat(out.resolve("survey/f_exceedance.sld")).content().contains("above the survey");
    }

    /** The survey's convex hull, as a ring of GeoJSON. */
    private static String hull() throws IOException {
        Coordinate[] points = Run.csv(Run.EXAMPLE).stream()
                .map(row -> new Coordinate(Run.number(row, "lon"), Run.number(row, "lat")))
                .toArray(Coordinate[]::new);
        return Arrays.stream(new GeometryFactory()
                        .createMultiPointFromCoords(points)
                        .convexHull()
                        .getCoordinates())
                .map(corner -> List.of(corner.x, corner.y))
                .toList()
                .toString();
    }

    @Test
    @Tag("long")
    void onTheReefItemsMeasuresFromTheSurveyUnlessToldNotToAndPredictKeepsThat() throws IOException {
        Path file = Run.shared("data/reef_citizen_science/classifications.csv");
        List<Object> coarse = List.of("--cell", 20_000, "--out", out);
        assertThat(Run.ok(
                                "items",
                                file,
                                "--person",
                                "user",
                                "--item",
                                "image",
                                "--response",
                                "correct",
                                Run.BRIEF,
                                coarse)
                        .err())
                .doesNotContain("far from");
        double[] fromSurvey = column(out.resolve("items.csv"), "difficulty_exceedance");
        assertThat(Vectors.mean(fromSurvey)).isCloseTo(0.5, within(0.1));
        Run.ok("predict", out, coarse);
        assertThat(column(out.resolve("items.csv"), "difficulty_exceedance")).containsExactly(fromSurvey);
        assertThat(Run.ok("predict", out, "--relative-to", "model", coarse).err())
                .contains("so most places lie above 0");
    }
}
