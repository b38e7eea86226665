package org.latentmap.internal.geotools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.engine.Families;
import org.latentmap.internal.fit.Fitted;

class StoredFitsTest {
    private static final Path FITS = Path.of("../app/src/test/resources/fits/1");

    private final StoredFits fits = new StoredFits();

    @TempDir
    Path folder;

    @BeforeEach
    void store() throws IOException {
        for (String name : List.of("a", "b", "c")) {
            Files.copy(FITS.resolve("spifa.lmfit"), file(name));
        }
        System.setProperty("latentmap.fits", folder.toString());
    }

    @AfterEach
    void clearProperties() {
        System.clearProperty("latentmap.fits");
        System.clearProperty("latentmap.cacheMegabytes");
    }

    private Path file(String name) {
        return folder.resolve(name + ".lmfit");
    }

    private Fitted open(String name) {
        return Families.readFit(fits.open(name).asUpload());
    }

    private void makeRoomFor(double count) throws IOException {
        System.setProperty(
                "latentmap.cacheMegabytes", String.valueOf(count * (double) Files.size(file("a")) / (1 << 20)));
    }

    @Test
    void requestsThatArriveTogetherShareOneCopy() throws Exception {
        ExecutorService tiles = Executors.newFixedThreadPool(6);
        for (Future<Fitted> fit : tiles.invokeAll(Collections.<Callable<Fitted>>nCopies(6, () -> open("a")))) {
            assertThat(fit.get()).isSameAs(open("a"));
        }
        tiles.shutdown();
    }

    @Test
    void aReplacedFileIsReadAgainAndADeletedOneIsGone() throws IOException {
        open("a");
        Files.copy(FITS.resolve("panel.lmfit"), file("a"), StandardCopyOption.REPLACE_EXISTING);
        assertThat(open("a").family()).isEqualTo("panel");
        Files.delete(file("a"));
        assertThatThrownBy(() -> open("a")).hasMessageStartingWith("There is no stored fit named 'a'.");
    }

    @Test
    void aChangeIsSeenEvenWithTheSameSizeAndTime() throws IOException {
        open("a");
        FileTime modified = Files.getLastModifiedTime(file("a"));
        byte[] bytes = Files.readAllBytes(file("a"));
        bytes[bytes.length - 22] ^= 1;
        Files.setLastModifiedTime(Files.write(file("a"), bytes), modified);
        assertThatThrownBy(() -> open("a")).hasMessageStartingWith("The stored fit a is not a whole latentmap fit");
    }

    @Test
    void theLeastRecentlyUsedMakesRoom() throws IOException {
        makeRoomFor(2.5);
        Fitted first = open("a");
        Fitted second = open("b");
        open("a");
        open("c");
        assertThat(open("a")).isSameAs(first);
        assertThat(open("b")).isNotSameAs(second);
    }

    @Test
    void aFitLargerThanTheCacheIsReadEachTime() throws IOException {
        makeRoomFor(0.5);
        Fitted first = open("a");
        assertThat(open("a")).isNotSameAs(first);
    }
}
