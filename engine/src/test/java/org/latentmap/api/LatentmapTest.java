package org.latentmap.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.text.Cells;
import org.latentmap.internal.text.Csv;

/** The public API, used as a program would use it, on the simulated examples. */
class LatentmapTest {
    private static final Path EXAMPLES = Path.of("../test-data/example");
    private static final Path SURVEY = EXAMPLES.resolve("survey.csv");
    private static final String ITEMS = "worried..child_hungry";

    /** Enough to exercise everything, and far too little to converge. */
    private static final Sampling BRIEF =
            Sampling.defaults().withWarmup(40).withDraws(20).withChains(2);

    private static final Prediction COARSE =
            Prediction.builder().cellMetres(200).build();
    private static final Latentmap ENGINE = Latentmap.builder().threads(1).build();
    private static final SpifaModel MODEL =
            SpifaModel.oneFactor(Survey.read(SURVEY).items(ITEMS).build());

    private static Fit fit;

    @TempDir
    Path folder;

    @BeforeAll
    static void fitTheExample() {
        fit = fitOf(MODEL, BRIEF);
    }

    private static Fit fitOf(Model model, Sampling sampling) {
        try (Result result = ENGINE.fit(model, sampling)) {
            return result.fit();
        }
    }

    private static Dataset example(String name) {
        return Dataset.of(Source.file(EXAMPLES.resolve(name)));
    }

    /** The example survey's cells, by column. */
    private static Map<String, List<Object>> columns() throws IOException {
        Map<String, List<Object>> columns = new LinkedHashMap<>();
        for (Map<String, String> row : Csv.readBack(SURVEY)) {
            row.forEach((name, cell) -> columns.computeIfAbsent(name, any -> new ArrayList<>())
                    .add(Cells.isMissing(cell) ? null : Double.valueOf(cell)));
        }
        return columns;
    }

    @Test
    void aRastersCellHoldsThePredictionAtItsCentre() {
        try (Result map = ENGINE.predict(fit, COARSE)) {
            Raster mean = map.mean("factor1");
            int row = mean.rows() / 2;
            int column = mean.columns() / 3;
            Source centre = Source.table(
                    "centre",
                    Map.of(
                            "x", List.of(mean.left() + (column + 0.5) * mean.cellSize()),
                            "y", List.of(mean.top() - (row + 0.5) * mean.cellSize())));
            try (Result point = ENGINE.predict(
                    fit,
                    Prediction.builder()
                            .at(Dataset.of(centre).withCrs(mean.crs()))
                            .build())) {
                Map<String, String> predicted = point.table("predictions.csv").get(0);
                Map.of("mean", mean, "sd", map.sd("factor1"), "exceedance", map.exceedance("factor1"))
                        .forEach((surface, raster) -> assertThat(raster.row(row)[column])
                                .isCloseTo(Float.parseFloat(predicted.get("factor1_" + surface)), within(0.01f)));
                assertThatThrownBy(() -> point.mean("factor1")).hasMessageContaining("It has no grid");
            }
            assertThat(mean.row(0)[0])
                    .as("a corner, which is outside the surveyed area")
                    .isNaN();
        }
    }

    @Test
    void theTwoSidesOfAThresholdHaveProbabilitiesThatSumToOne() {
        Prediction.Builder grid = Prediction.builder().cellMetres(200);
        try (Result above =
                        ENGINE.predict(fit, grid.threshold(Threshold.above(0.3)).build());
                Result below =
                        ENGINE.predict(fit, grid.threshold(Threshold.below(0.3)).build())) {
            Raster high = above.exceedance("factor1");
            int row = high.rows() / 2;
            int column = high.columns() / 2;
            assertThat(high.row(row)[column] + below.exceedance("factor1").row(row)[column])
                    .isCloseTo(1, within(1e-4f));
        }
    }

    @Test
    void aTableInMemoryGivesTheFitOfItsFile() throws IOException {
        Survey survey = Survey.of(Dataset.of(Source.table("memory", columns())))
                .items(ITEMS)
                .build();

        assertThat(fitOf(SpifaModel.oneFactor(survey), BRIEF)
                        .parameter("range[factor1]")
                        .draws())
                .isDeepEqualTo(fit.parameter("range[factor1]").draws());
    }

    @Test
    void aParameterSummarisesItsDrawsAndHandsOutCopies() {
        Fit.Parameter easiness = fit.parameter("easiness[worried]");
        double[] pooled = Arrays.stream(easiness.draws())
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .toArray();
        easiness.draws()[0][0] = 99;

        assertThat(easiness.draws()[0][0]).isNotEqualTo(99);
        assertThat(pooled).hasSize(40);
        assertThat(easiness.mean()).isCloseTo(Arrays.stream(pooled).average().orElseThrow(), within(1e-12));
        assertThat(easiness.median()).isCloseTo((pooled[19] + pooled[20]) / 2, within(1e-12));
        assertThat(new double[] {pooled[0], easiness.lower(), pooled[1], pooled[38], easiness.upper(), pooled[39]})
                .isSorted();
        assertThatThrownBy(() -> fit.parameter("range")).hasMessageContaining("Choose from easiness[worried]");
    }

    @Test
    void warningsKeepTheirKindsInASavedFit() throws IOException {
        Map<String, List<Object>> columns = columns();
        columns.get("lon").set(3, null);
        Survey survey = Survey.of(Dataset.of(Source.table("gappy", columns)))
                .items(ITEMS)
                .build();
        Fit gappy = fitOf(SpifaModel.oneFactor(survey), BRIEF.withMaxSeconds(1e-9));
        gappy.write(folder.resolve("fit.lmfit"));
        Fit read = ENGINE.read(Source.file(folder));

        assertThat(gappy.converged()).isFalse();
        assertThat(gappy.warnings())
                .extracting(Warning::kind)
                .contains(Warning.Kind.NOT_CONVERGED, Warning.Kind.DATA, Warning.Kind.TIME_LIMIT);
        assertThat(read.warnings()).isEqualTo(gappy.warnings());
        try (Result map =
                ENGINE.predict(read, Prediction.builder().cellMetres(1000).build())) {
            assertThat(map.warnings())
                    .containsAll(read.warnings())
                    .extracting(Warning::kind)
                    .contains(Warning.Kind.PREDICTION);
        }
    }

    @Test
    void aPreviewIsWarnedOfAsApproximate() {
        assertThat(fitOf(MODEL, Sampling.preview()).warnings().get(0).kind()).isEqualTo(Warning.Kind.APPROXIMATE);
    }

    @Test
    void theOtherModelsAreFittedAndRefuseWhatDoesNotApplyToThem() {
        Source tracts = Source.file(EXAMPLES.resolve("tracts.geojson"));
        Model index = AreaIndexModel.of(Dataset.of(tracts))
                .indicators("illiteracy..income")
                .build();
        Model panel = SpatialPanelModel.of(example("panel.csv"))
                .variables("stunting..clinic_visits")
                .time("year")
                .regions(tracts)
                .factors(Factors.exactly(1))
                .build();
        Model items = LocatedItemsModel.of(example("answers.csv"))
                .person("volunteer")
                .item("camera")
                .response("correct")
                .build();
        Prediction nextSites = Prediction.builder().nextSites(2).build();

        Map.of(index, "index_exceedance.gpkg", panel, "forecasts.csv", items, "difficulty_mean.tif")
                .forEach((model, file) -> {
                    try (Result result = ENGINE.fit(model, BRIEF)) {
                        assertThat(result.files()).contains(file, "report.html");
                        assertThatThrownBy(() -> ENGINE.predict(result.fit(), nextSites))
                                .hasMessageStartingWith("--next-sites does not apply");
                        assertThatThrownBy(() -> ENGINE.compare(List.of(fit, result.fit()), Comparison.defaults()))
                                .hasMessageContaining("one family");
                    }
                    assertThatThrownBy(() -> ENGINE.map(model, BRIEF, nextSites))
                            .hasMessageStartingWith("--next-sites does not apply");
                    assertThatThrownBy(() -> ENGINE.fit(model, Sampling.preview()))
                            .hasMessageContaining("Only a SpifaModel");
                });
    }

    @Test
    void fitsToOneSurveyAreComparedUnderTheirNames() {
        Fit flat = fitOf(SpifaModel.of(MODEL.survey()).spatial(false).build(), BRIEF);
        try (Result unnamed = ENGINE.compare(List.of(fit, flat), Comparison.defaults());
                Result named =
                        ENGINE.compare(List.of(fit.named("spatial"), flat.named("flat")), Comparison.defaults())) {
            assertThat(unnamed.table("comparison.csv"))
                    .extracting(row -> row.get("model"))
                    .containsExactly("survey.csv (1)", "survey.csv (2)");
            assertThat(named.table("comparison.csv"))
                    .extracting(row -> row.get("model"))
                    .containsExactly("spatial", "flat");
            assertThatThrownBy(named::fit).isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void theModelFileOfAnExplorationCanBeFitted() throws IOException {
        Path file = folder.resolve("model.json");
        try (Result found = ENGINE.explore(MODEL.survey(), Factors.exactly(1).tryingUpTo(1))) {
            found.write("model.json", file);
        }
        SpifaModel model = SpifaModel.of(Survey.read(SURVEY).build())
                .modelFile(Source.file(file))
                .build();

        assertThat(fitOf(model, BRIEF).parameters()).hasSameSizeAs(fit.parameters());
    }

    @Test
    void aFolderKeepsTheUsersFilesAndItsRecordGivesTheSpecification() throws IOException {
        Files.writeString(folder.resolve("report.html"), "mine");
        try (Result map = ENGINE.map(MODEL, BRIEF.withSeed(7), COARSE)) {
            assertThat(map.writeTo(folder))
                    .singleElement()
                    .extracting(Warning::kind)
                    .isEqualTo(Warning.Kind.OUTPUT);
            assertThat(map.files())
                    .allSatisfy(file -> assertThat(folder.resolve(file)).exists());
            map.mean("factor1").writeGeoTiff(folder.resolve("copy/mean.tif"));
        }
        JsonNode settings =
                new ObjectMapper().readTree(folder.resolve("run.json").toFile()).get("settings");

        assertThat(folder).isDirectoryContaining(file -> file.toFile().length() == "mine".length());
        assertThat(folder.resolve("copy/mean.tif")).hasSameBinaryContentAs(folder.resolve("factor1_mean.tif"));
        assertThat(settings.at("/model/survey/data/source").asText()).isEqualTo("survey.csv");
        assertThat(settings.at("/sampling/seed").asInt()).isEqualTo(7);
        assertThat(settings.at("/prediction/cellMetres").asInt()).isEqualTo(200);
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path points = Files.copy(SURVEY, folder.resolve("predictions.csv"));
        try (Result result = ENGINE.predict(
                fit, Prediction.builder().at(Dataset.of(Source.file(points))).build())) {
            assertThatThrownBy(() -> result.writeTo(folder)).hasMessageContaining("would be overwritten");
        }
        assertThat(points).hasSameBinaryContentAs(SURVEY);
    }

    @Test
    void aResultNamesWhatItHasAndCannotBeReadOnceClosed() {
        Raster mean;
        try (Result map = ENGINE.predict(fit, COARSE)) {
            mean = map.mean("factor1");
            assertThatThrownBy(() -> map.mean("hunger")).hasMessageContaining("Choose from factor1.");
            assertThatThrownBy(() -> map.table("scores.csv")).hasMessageContaining("has no file 'scores.csv'");
            assertThatThrownBy(() -> map.raster("run.json")).hasMessageContaining("not a raster");
            assertThatThrownBy(() -> map.write("hotspots.geojson", folder.resolve("a.txt")))
                    .hasMessageContaining("does not end in .geojson");
        }
        assertThatThrownBy(() -> mean.row(0)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aListenerFollowsACallAndCanEndIt() {
        List<Double> heard = new ArrayList<>();
        Latentmap.builder()
                .listener((task, fraction) -> heard.add(fraction))
                .build()
                .map(MODEL, BRIEF, COARSE)
                .close();
        assertThat(heard)
                .hasSizeGreaterThan(3)
                .isSorted()
                .allSatisfy(fraction -> assertThat(fraction).isBetween(0.0, 1.0));

        RuntimeException stop = new IllegalStateException("Stop.");
        Latentmap stopping = Latentmap.builder()
                .listener((task, fraction) -> {
                    throw stop;
                })
                .build();
        assertThatThrownBy(() -> stopping.fit(MODEL, BRIEF)).isSameAs(stop);

        Latentmap interrupting = Latentmap.builder()
                .listener((task, fraction) -> Thread.currentThread().interrupt())
                .build();
        assertThatThrownBy(() -> interrupting.fit(MODEL, BRIEF)).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
