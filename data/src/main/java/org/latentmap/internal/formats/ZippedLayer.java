package org.latentmap.internal.formats;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.table.TableLimits;

/** Reads one layer from a zip. Entries are unpacked under names of our own, so theirs can lead nowhere. */
final class ZippedLayer {

    /** Real tables shrink 50-fold at the very most, and a zip bomb 1,000-fold. */
    private static final int MAX_RATIO = 200;

    private static final long ALWAYS_ALLOWED_BYTES = 16 << 20;

    private ZippedLayer() {}

    static Table read(Path file, String name, LayerChoice choice) throws IOException {
        try (ZipFile zip = open(file);
                Scratch scratch = Scratch.create()) {
            if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
                throw new BadInputException(
                        name + " is a spreadsheet or office document. Save the sheet as xlsx or CSV.");
            }
            List<String> entries = zip.stream()
                    .map(ZipEntry::getName)
                    .filter(entry -> !entry.contains("__MACOSX"))
                    .toList();
            Map<String, String> layers = layers(entries);
            // If the only file has layers of its own, the name that the user gave applies to those.
            boolean container = layers.size() == 1
                    && formatOf(layers.values().iterator().next()).orElseThrow().hasLayers();
            LayerChoice outer = container ? new LayerChoice(null, choice.kind()) : choice;
            String entry = requireNonNull(layers.get(outer.pick(name, layers.keySet(), layer -> "GEOMETRY")));
            List<String> companions = formatOf(entry).orElseThrow().companions();
            long allowed = allowedBytes(file, choice.limits());
            for (String part : entries) {
                String extension = extension(part);
                if (part.equals(entry) || (stem(part).equals(stem(entry)) && companions.contains(extension))) {
                    try (OutputStream out =
                            Files.newOutputStream(scratch.folder().resolve("layer." + extension))) {
                        allowed -= unpack(zip, part, out, allowed, name);
                    }
                }
            }
            return TableFile.readUnzipped(
                    new SourceFile(scratch.folder().resolve("layer." + extension(entry)), name), choice);
        }
    }

    static boolean hasEntry(Path file, String entry) throws IOException {
        try (ZipFile zip = open(file)) {
            return zip.getEntry(entry) != null;
        }
    }

    /** Refuses a zip that unpacks to too much. It is for a format whose own reader sets no such limit. */
    static void requireModestSize(Path file, String name, TableLimits limits) throws IOException {
        try (ZipFile zip = open(file)) {
            long allowed = allowedBytes(file, limits);
            for (ZipEntry part : zip.stream().toList()) {
                allowed -= unpack(zip, part.getName(), OutputStream.nullOutputStream(), allowed, name);
            }
        }
    }

    private static long allowedBytes(Path file, TableLimits limits) throws IOException {
        return Math.min(limits.unzippedBytes(), ALWAYS_ALLOWED_BYTES + MAX_RATIO * Files.size(file));
    }

    private static ZipFile open(Path file) throws IOException {
        try {
            return new ZipFile(file.toFile());
        } catch (ZipException namesMayNotBeUtf8) {
            return new ZipFile(file.toFile(), Charset.forName("IBM437"));
        }
    }

    /** The likeliest entries, by layer name. That is the bare stem unless two share it. */
    private static Map<String, String> layers(List<String> entries) {
        Map<String, String> layers = new TreeMap<>();
        for (FileFormat.InZip likelihood : FileFormat.InZip.values()) {
            for (String entry : entries) {
                if (formatOf(entry)
                        .filter(format -> format.inZip() == likelihood)
                        .isPresent()) {
                    String bare = stem(entry).replaceFirst(".*[/\\\\]", "");
                    layers.put(layers.containsKey(bare) ? entry : bare, entry);
                }
            }
            if (!layers.isEmpty()) {
                break;
            }
        }
        return layers;
    }

    private static Optional<FileFormat> formatOf(String entry) {
        return FileFormat.ofTables().stream()
                .filter(format -> format.extensions().contains(extension(entry)))
                .findFirst();
    }

    private static long unpack(ZipFile zip, String entry, OutputStream out, long allowed, String name)
            throws IOException {
        long written = 0;
        try (InputStream in = zip.getInputStream(zip.getEntry(entry))) {
            for (byte[] piece = in.readNBytes(1 << 16); piece.length > 0; piece = in.readNBytes(1 << 16)) {
                written += piece.length;
                if (Math.max(written, zip.getEntry(entry).getSize()) > allowed) {
                    throw new BadInputException(
                            name + " unzips to more than the " + Words.count(allowed, "byte") + " allowed: at most "
                                    + MAX_RATIO
                                    + " times its size, and 1 kB for each row allowed. Keep only the rows and columns that you need, or give it unzipped.");
                }
                out.write(piece);
            }
        }
        return written;
    }

    private static String stem(String entry) {
        return entry.substring(0, Math.max(0, entry.lastIndexOf('.')));
    }

    private static String extension(String entry) {
        return entry.substring(entry.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }
}
