package org.latentmap.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.latentmap.internal.host.Requests.base64;
import static org.latentmap.internal.host.Requests.chained;
import static org.latentmap.internal.host.Requests.document;
import static org.latentmap.internal.host.Requests.execute;
import static org.latentmap.internal.host.Requests.literal;
import static org.latentmap.internal.host.Requests.raw;
import static org.latentmap.internal.host.Requests.text;
import static org.latentmap.internal.host.StandInRenderer.cells;
import static org.latentmap.internal.host.StandInRenderer.draw;
import static org.latentmap.internal.host.StandInRenderer.style;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.ProcessException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.geotools.HostProperties;
import org.latentmap.internal.job.Allowance;

/** The threads, time and temporary files that a request may take from its host. */
class HostLimitsTest extends InGeoServer {
    private static final Path OPEN_FILES = Path.of("/proc/self/fd");

    /** Cells of 3.7 m over this mask are more than a store keeps in memory. Few lie inside it, so they are quick. */
    private static final String CORNERS = """
            wkt
            "POLYGON ((-27.215 4.085, -27.215 4.0851, -27.2149 4.085, -27.215 4.085))"
            "POLYGON ((-27.185 4.115, -27.185 4.1151, -27.1849 4.115, -27.185 4.115))"
            """;

    @TempDir
    Path folder;

    @Test
    void aJobLeavesTheHostHalfOfItsCoresUnlessTheOperatorSaysOtherwise() {
        int half = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
        String inputs = base64("fit", fit()) + COARSE + literal("threads", 64);
        assertThat(host.text(ask("Predict", "run", inputs))).contains("\"threads\" : " + half + ",");
        System.setProperty("latentmap.maxThreads", "3");
        System.setProperty("latentmap.maxSeconds", "90");
        System.setProperty("latentmap.maxMegabytes", "512");
        assertThat(HostProperties.caller().allowance()).isEqualTo(new Allowance(3, 90, 512 << 20));
    }

    @ParameterizedTest
    @CsvSource({"latentmap.maxThreads, 0", "latentmap.maxRows, many", "latentmap.maxSeconds, 1m"})
    void aMistypedPropertyIsNamed(String property, String value) {
        System.setProperty(property, value);
        assertThatThrownBy(() -> ask("Map", "mean", SURVEY, ITEMS))
                .isInstanceOf(ProcessException.class)
                .hasMessageStartingWith("This server's system property " + property + " is '" + value + "'.");
    }

    @Test
    void aJobEndsAtTheOperatorsLimit() {
        String fit = base64("fit", fit());
        System.setProperty("latentmap.maxSeconds", "0.2");
        assertThatThrownBy(() -> ask("Predict", "mean", fit, literal("cell", 2)))
                .hasMessageContainingAll("limit of 0.2 s", "latentmap.maxSeconds");
    }

    @Test
    void aStyleEndsAtItsLimitAndLeavesNoThreadAtWork() throws Exception {
        ReferencedEnvelope town = storeTown();
        System.setProperty("latentmap.maxStyleSeconds", "0.3");
        assertThatThrownBy(() -> draw(style(Map.of()), town, 3600))
                .hasMessageContainingAll("limit of 0.3 s", "latentmap.maxStyleSeconds");
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("latentmap-")) {
                thread.join(10_000);
                assertThat(thread.isAlive()).isFalse();
            }
        }
    }

    private ReferencedEnvelope storeTown() throws IOException {
        Files.write(folder.resolve("town.lmfit"), fit());
        System.setProperty("latentmap.fits", folder.toString());
        return ((GridCoverage2D) ask("Predict", "mean", base64("fit", fit()), COARSE)).getEnvelope2D();
    }

    @Test
    void aUsualGridNeedsNoFileAndALargeOnesIsClosedWithTheJob() throws IOException {
        long before = openStores();
        Object small = ask("Predict", "mean", base64("fit", fit()), COARSE);
        assertThat(openStores()).isEqualTo(before);

        Map<String, Object> large = host.execute(execute("Predict", document("upper", "report"), largeGrid()));
        assertThat(openStores()).isEqualTo(before + 1);
        assertThat(Arrays.stream(cells(large.get("upper"))).max().orElseThrow()).isBetween(-5.0, 5.0);
        assertThat(host.text(large.get("report"))).contains("Upper 95% bound");
        host.finish();
        assertThat(openStores()).isEqualTo(before);
        assertThat(cells(small)).isNotEmpty();
    }

    @Test
    void aChainClosesTheFileWithTheOutputThatItNames() throws IOException {
        long before = openStores();
        String inner = execute("Predict", document("sd"), largeGrid(), literal("output", "sd"));
        host.execute(
                execute("Import", raw("layerName"), chained("coverage", inner)).replace("latent:Import", "gs:Import"));
        assertThat(openStores()).isEqualTo(before + 1);
        host.finish();
        assertThat(openStores()).isEqualTo(before);
    }

    @Test
    void aStyleClosesItsFileBeforeItReturns() throws IOException {
        ReferencedEnvelope town = storeTown();
        town.expandBy(2000);
        long before = openStores();
        GridCoverage2D drawn =
                draw(style(Map.of("mask-file", CORNERS, "cell", "3.7", "output", "upper")), town, 20_000);
        assertThat(openStores()).isEqualTo(before);
        assertThat(cells(drawn).length).isGreaterThan(700_000);
    }

    private String largeGrid() {
        return base64("fit", fit()) + text("mask-file", CORNERS) + literal("cell", 3.7);
    }

    /** The file has no name once it is open, so only Linux's list of this process's files shows it. */
    private static long openStores() throws IOException {
        assumeTrue(Files.isDirectory(OPEN_FILES));
        long count = 0;
        try (Stream<Path> links = Files.list(OPEN_FILES)) {
            for (Path link : links.toList()) {
                if (Files.isSymbolicLink(link)
                        && Files.readSymbolicLink(link).toString().contains(".surfaces")) {
                    count++;
                }
            }
        }
        return count;
    }
}
