package org.latentmap.internal.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.latentmap.internal.fit.FitArchive;
import org.latentmap.internal.run.Workers;

/**
 * The SHA-256 of each file that latentmap has written in a folder, by which it tells its own files from those that a user
 * wrote or edited. They are kept in a hidden file, in the form that {@code sha256sum --check} reads.
 */
final class Checksums {
    static final String FILE = ".latentmap.sha256";

    private static final Pattern LINE = Pattern.compile("(\\p{XDigit}{64})  (.+)");

    private Checksums() {}

    /** By file name. A line that cannot be read counts as absent, so that its file is kept. */
    static Map<String, String> read(Path folder) throws IOException {
        Map<String, String> sums = new TreeMap<>();
        if (Files.isRegularFile(folder.resolve(FILE))) {
            new String(Files.readAllBytes(folder.resolve(FILE)), UTF_8)
                    .lines()
                    .map(LINE::matcher)
                    .filter(Matcher::matches)
                    .forEach(line -> sums.put(line.group(2), line.group(1)));
        }
        return sums;
    }

    static void write(Map<String, String> sums, Path folder) throws IOException {
        Files.write(
                folder.resolve(FILE),
                new TreeMap<>(sums)
                        .entrySet().stream()
                                .map(sum -> sum.getValue() + "  " + sum.getKey())
                                .toList());
    }

    static String of(Path file) throws IOException {
        try (DigestInputStream in = new DigestInputStream(Files.newInputStream(file), FitArchive.sha256())) {
            byte[] buffer = new byte[1 << 16];
            while (in.read(buffer) >= 0) {
                Workers.stopIfCancelled();
            }
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        }
    }
}
