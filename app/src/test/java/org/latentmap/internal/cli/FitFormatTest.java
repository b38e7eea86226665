package org.latentmap.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.engine.Families;
import org.latentmap.internal.engine.index.IndexCodec;
import org.latentmap.internal.engine.items.ItemsCodec;
import org.latentmap.internal.engine.panel.PanelCodec;
import org.latentmap.internal.engine.spifa.SavedFit;
import org.latentmap.internal.engine.spifa.SpifaProducts;
import org.latentmap.internal.fit.FamilyFit;
import org.latentmap.internal.fit.FitProducts;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fitformat.StoredIndex;
import org.latentmap.internal.fitformat.StoredItems;
import org.latentmap.internal.fitformat.StoredPanel;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Monitor;

/** What this release writes is what the fixtures hold, key for key and byte for byte, after a trip through the model's own types. */
class FitFormatTest {
    private static final Path FITS = Path.of("src/test/resources/fits");

    private static Fitted read(String version, String family) throws IOException {
        return Families.readFit(
                Upload.of(family, Files.readAllBytes(FITS.resolve(version).resolve(family + ".lmfit"))));
    }

    /** The entries in order, without the release's number and so without the checksum. */
    private static List<String> entries(byte[] fit) throws IOException {
        List<String> entries = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(fit))) {
            for (ZipEntry entry = zip.getNextEntry(); !entry.getName().equals("sha256"); entry = zip.getNextEntry()) {
                entries.add(entry.getName()
                        + new String(zip.readAllBytes(), ISO_8859_1).replaceFirst("\"writtenBy\":\"[^\"]*\"", ""));
            }
        }
        return entries;
    }

    @ParameterizedTest
    @ValueSource(strings = {"spifa", "index", "panel", "items"})
    void aFitOfTheCurrentVersionIsWrittenAgainAsItWas(String family) throws IOException {
        Fitted fit = read("2", family);
        try (Results results = new Results()) {
            if (fit instanceof SavedFit spifa) {
                SpifaProducts.add(spifa, 1, results, Monitor.SILENT);
            } else {
                FitProducts.add((FamilyFit) fit, results);
            }
            byte[] written = ((Product.Document) results.get("fit")).bytes();
            assertThat(entries(written)).isEqualTo(entries(Files.readAllBytes(FITS.resolve("2/" + family + ".lmfit"))));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, index", "1, panel", "1, items", "2, index", "2, panel", "2, items"})
    void noDetailIsLostOrRenamed(String version, String family) throws IOException {
        FamilyFit fit = (FamilyFit) read(version, family);
        Object again = switch (family) {
            case "index" -> IndexCodec.store(IndexCodec.restore(fit.details(StoredIndex.class)));
            case "panel" -> PanelCodec.store(PanelCodec.restore(fit.details(StoredPanel.class)));
            default -> ItemsCodec.store(ItemsCodec.restore(fit.details(StoredItems.class)));
        };
        String json = new ObjectMapper().writeValueAsString(again);
        assertThat(version.equals("1") ? json.replace(",\"relativeToSurvey\":false", "") : json)
                .isEqualTo(new String(fit.details(), UTF_8));
    }
}
