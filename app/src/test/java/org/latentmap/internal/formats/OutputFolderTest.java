package org.latentmap.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;

class OutputFolderTest {
    @TempDir
    Path folder;

    private static Product text(String text) {
        return Product.Document.text(() -> text);
    }

    @Test
    void aFullDiskLeavesTheEarlierFilesAndNothingElse() throws IOException {
        Files.writeString(folder.resolve("a.csv"), "earlier");
        Map<String, Product> files = new TreeMap<>(Map.of("a.csv", text("new"), "b.csv", new Product.Document(out -> {
            throw new IOException("No space left on device");
        })));
        assertThatThrownBy(() -> new OutputFolder(folder, List.of()).write(files, 1, Monitor.SILENT))
                .hasMessageContaining("No space");
        assertThat(folder.toFile().list()).containsExactly("a.csv");
        assertThat(folder.resolve("a.csv")).hasContent("earlier");
    }

    @Test
    void staleCachesGoAndStaleMapsAreNamed() throws IOException {
        Files.writeString(folder.resolve("a_sd.tif.aux.xml"), "");
        Files.writeString(folder.resolve("old_sd.tif"), "");
        List<String> warnings = new OutputFolder(folder, List.of())
                .write(Map.of("a_sd.tif", text(""), "fit.lmfit", text("")), 1, Monitor.SILENT);
        assertThat(warnings).singleElement().asString().contains("old_sd.tif");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a_sd.tif", "old_sd.tif", "fit.lmfit");
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path input = Files.writeString(folder.resolve("scores.csv"), "mine");
        assertThatThrownBy(() -> new OutputFolder(folder, List.of(input))
                        .write(Map.of("scores.csv", text("")), 1, Monitor.SILENT))
                .isInstanceOf(BadInputException.class);
        assertThat(input).hasContent("mine");
        assertThatThrownBy(() -> new OutputFolder(input.resolve("sub"), List.of()))
                .hasMessageContaining("not a folder");
    }
}
