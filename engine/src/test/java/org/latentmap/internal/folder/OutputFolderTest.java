package org.latentmap.internal.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;

class OutputFolderTest {
    @TempDir
    Path folder;

    private static Product text(String text) {
        return Product.Document.text(() -> text);
    }

    private static Map<String, Product> texts(String content, String... names) {
        Map<String, Product> files = new LinkedHashMap<>();
        Stream.of(names).forEach(name -> files.put(name, text(content)));
        return files;
    }

    private OutputFolder.Written write(Map<String, Product> files) throws IOException {
        try (OutputFolder out = new OutputFolder(folder, List.of())) {
            return out.write(files, 1, Monitor.SILENT, paths -> true);
        }
    }

    @Test
    void aFullDiskLeavesTheEarlierFilesAndNothingElse() throws IOException {
        Files.writeString(folder.resolve("a.csv"), "earlier");
        Map<String, Product> files = new TreeMap<>(Map.of("a.csv", text("new"), "b.csv", new Product.Document(out -> {
            throw new IOException("No space left on device");
        })));
        assertThatThrownBy(() -> write(files)).hasMessageContaining("No space");
        assertThat(folder.toFile().list()).containsExactly("a.csv");
        assertThat(folder.resolve("a.csv")).hasContent("earlier");
    }

    @Test
    void staleCachesGoAndStaleMapsAreNamed() throws IOException {
        Files.writeString(folder.resolve("a_sd.tif.aux.xml"), "");
        Files.writeString(folder.resolve("old_sd.tif"), "");
        assertThat(write(texts("", "a_sd.tif", "fit.lmfit")).warnings())
                .singleElement()
                .asString()
                .contains("old_sd.tif");
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("a_sd.tif", "old_sd.tif", "fit.lmfit", Checksums.FILE);
    }

    @Test
    void ourOwnFilesAreReplacedInSilenceAlsoAfterARunThatWroteOthers() throws IOException {
        write(texts("first", "a.csv", "group/b.csv"));
        write(texts("second", "c.csv"));
        assertThat(write(texts("third", "a.csv", "group/b.csv", "c.csv")).warnings())
                .isEmpty();
        assertThat(folder.resolve("group/b.csv")).hasContent("third");
        assertThat(folder).isDirectoryNotContaining("glob:**kept*");
    }

    @Test
    void aFileThatWeDidNotWriteOrThatWasEditedIsMovedAside() throws IOException {
        Files.writeString(folder.resolve("model.json"), "by hand");
        assertThat(write(texts("first", "model.json", "a.qml")).warnings())
                .singleElement()
                .asString()
                .contains("model.json to model.kept-1.json");
        Files.writeString(folder.resolve("model.json"), "First");
        write(texts("second", "model.json", "a.qml"));
        assertThat(folder.resolve("model.kept-1.json")).hasContent("by hand");
        assertThat(folder.resolve("model.kept-2.json")).hasContent("First");
        assertThat(folder.resolve("model.json")).hasContent("second");
        assertThat(folder).isDirectoryNotContaining("glob:**kept*.qml");
    }

    @Test
    void anEditedLayerGoesAsideWithItsJournalOrItsOtherParts() throws IOException {
        write(texts("first", "a.gpkg", "portable/a.shp", "portable/a.dbf"));
        Files.writeString(folder.resolve("a.gpkg-wal"), "edits");
        Files.writeString(folder.resolve("portable/a.dbf"), "edited");
        write(texts("second", "a.gpkg", "portable/a.shp", "portable/a.dbf"));
        assertThat(folder.resolve("a.kept-1.gpkg")).hasContent("first");
        assertThat(folder.resolve("a.kept-1.gpkg-wal")).hasContent("edits");
        assertThat(folder.resolve("a.gpkg-wal")).doesNotExist();
        assertThat(folder.resolve("portable/a.kept-1.shp")).hasContent("first");
        assertThat(folder.resolve("portable/a.kept-1.dbf")).hasContent("edited");
    }

    @Test
    void aFileThatIsHeldOpenCostsNeitherTheNewResultsNorTheOld() throws IOException {
        write(texts("first", "fit.lmfit", "edited.csv", "held.tif"));
        Files.writeString(folder.resolve("edited.csv"), "mine");
        Path held = folder.resolve("held.tif");
        // As Windows does for a file that another program has open.
        FileSwap.Rename windows = (from, to) -> {
            if (from.equals(held) || to.equals(held)) {
                throw new AccessDeniedException(held.toString());
            }
            FileSwap.Rename.ATOMIC.apply(from, to);
        };
        String[] names = {"fit.lmfit", "edited.csv", "new.csv", "held.tif"};
        try (OutputFolder out = new OutputFolder(folder, List.of(), windows)) {
            OutputFolder.Written written = out.write(texts("second", names), 1, Monitor.SILENT, paths -> true);
            assertThat(written.folder()).isEqualTo(folder.resolve("run-2"));
            assertThat(written.warnings()).singleElement().asString().contains("held.tif", "run-2");
        }
        assertThat(names)
                .allSatisfy(name ->
                        assertThat(folder.resolve("run-2").resolve(name)).hasContent("second"));
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("fit.lmfit", "edited.csv", "held.tif", "run-2", Checksums.FILE);
        assertThat(folder.resolve("fit.lmfit")).hasContent("first");
        assertThat(folder.resolve("edited.csv")).hasContent("mine");
        assertThat(write(texts("third", "fit.lmfit", "held.tif")).warnings()).isEmpty();
    }

    @Test
    void aSecondRunIsRefusedUntilTheFirstHasEndedWhichLeavesNoEmptyFolder() throws IOException {
        Path inner = folder.resolve("a/b");
        OutputFolder first = new OutputFolder(inner, List.of());
        assertThatThrownBy(() -> new OutputFolder(inner, List.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Another run");
        first.close();
        new OutputFolder(inner, List.of()).close();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path input = Files.writeString(folder.resolve("scores.csv"), "mine");
        try (OutputFolder out = new OutputFolder(folder, List.of(input))) {
            assertThatThrownBy(() -> out.write(texts("", "scores.csv"), 1, Monitor.SILENT, paths -> true))
                    .isInstanceOf(BadInputException.class);
        }
        assertThat(input).hasContent("mine");
        assertThatThrownBy(() -> new OutputFolder(input.resolve("sub"), List.of()))
                .hasMessageContaining("not a folder");
    }
}
