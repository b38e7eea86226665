package org.latentmap.internal.geotools;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.latentmap.internal.engine.Families;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.LoadedFit;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/**
 * The fits in the operator's folder, with those used last kept in memory, since every WMS tile needs one. A fit's file
 * is not compressed, so its size stands for the memory that the fit takes. Thread-safe.
 */
final class StoredFits {
    /**
     * Changes when a file does. A zip ends with a checksum of each entry, so the last bytes tell two fits apart even where
     * size and time do not.
     */
    private record Stamp(long size, FileTime modified, int tailHash) {
        private static final int TAIL_BYTES = 2048;

        static Stamp of(Path file) throws IOException {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            try (InputStream in = Files.newInputStream(file)) {
                in.skipNBytes(Math.max(0, attributes.size() - TAIL_BYTES));
                return new Stamp(
                        attributes.size(), attributes.lastModifiedTime(), Arrays.hashCode(in.readNBytes(TAIL_BYTES)));
            }
        }
    }

    private record Cached(Stamp stamp, Fitted fit) {}

    /** The least recently used comes first. */
    private final Map<Path, Cached> cache = new LinkedHashMap<>(16, 0.75f, true);

    /** Files are read one at a time, so that tiles which arrive together share one copy. Cached fits do not wait. */
    private final Lock reading = new ReentrantLock();

    /** A name has no dot or slash, so it cannot lead out of the folder. */
    LoadedFit open(String name) {
        Path folder = HostProperties.fitsFolder()
                .orElseThrow(() -> new BadInputException("This server stores no fits. Send the fit itself, or ask its"
                        + " operator to set the system property " + HostProperties.FITS + "."));
        if (!name.matches("[A-Za-z0-9_-]{1,64}")) {
            throw unknown(name);
        }
        Path file = folder.resolve(name + ".lmfit");
        if (!Files.isRegularFile(file)) {
            forget(file);
            throw unknown(name);
        }
        Upload upload = new Upload("The stored fit " + name, () -> Files.newInputStream(file));
        try {
            Stamp stamp = Stamp.of(file);
            return new LoadedFit(cached(file, stamp).orElseGet(() -> read(file, stamp, upload)), upload);
        } catch (IOException e) {
            throw new BadInputException(
                    upload.name() + " cannot be read. Try again, or ask the server's operator to check its file.", e);
        }
    }

    private static BadInputException unknown(String name) {
        return new BadInputException(
                "There is no stored fit named " + Words.quote(name) + ". A name has only letters, digits, _ and -.");
    }

    /** The stamp was taken first, so a file that is replaced meanwhile is read again by the next request. */
    private Fitted read(Path file, Stamp stamp, Upload upload) {
        try {
            reading.lockInterruptibly();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Cancelled.");
        }
        try {
            return cached(file, stamp).orElseGet(() -> {
                forget(file);
                Fitted fit = Families.readFit(upload);
                remember(file, new Cached(stamp, fit));
                return fit;
            });
        } finally {
            reading.unlock();
        }
    }

    private synchronized Optional<Fitted> cached(Path file, Stamp stamp) {
        return Optional.ofNullable(cache.get(file))
                .filter(entry -> entry.stamp().equals(stamp))
                .map(Cached::fit);
    }

    private synchronized void forget(Path file) {
        cache.remove(file);
    }

    /** A fit that is larger than the whole cache is not kept, and pushes no other out. */
    private synchronized void remember(Path file, Cached entry) {
        long room = HostProperties.cacheBytes();
        if (entry.stamp().size() <= room) {
            cache.put(file, entry);
        }
        long used =
                cache.values().stream().mapToLong(each -> each.stamp().size()).sum();
        for (Iterator<Cached> oldest = cache.values().iterator(); used > room; oldest.remove()) {
            used -= oldest.next().stamp().size();
        }
    }
}
