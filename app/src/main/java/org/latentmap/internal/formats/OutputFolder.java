package org.latentmap.internal.formats;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;

/**
 * The folder that a run's files go to. They are written aside first and then renamed into place, so a run that fails or
 * is killed leaves the earlier ones whole.
 */
public final class OutputFolder {
    private static final String STAGE = ".latentmap-";

    /** GIS programs cache statistics, overviews and edits beside a file. Those of the earlier file would mislead. */
    private static final List<String> SIDE_FILES = List.of(".aux.xml", ".ovr", "-wal", "-shm", "-journal");

    private static final Pattern PREDICTED = Pattern.compile(
            ".*_(mean|median|sd|lower|upper|exceedance|excursion|probability|expected)\\.tif|(hotspots|excursions|next_sites)\\.geojson|(predictions|areas)\\.csv|(areas|cities|items|hotspots|.*_(mean|sd|exceedance|worst))\\.gpkg");

    private final Path folder;
    private final List<Path> inputs;

    /** Refuses a folder that cannot be written, and makes nothing yet. */
    public OutputFolder(Path folder, List<Path> inputs) {
        this.folder = folder;
        this.inputs = List.copyOf(inputs);
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new BadInputException("The results cannot go to " + folder + ", as " + existing
                    + " is not a folder that you may write to. Choose another --out.");
        }
    }

    /** Writes the files, and returns warnings about the folder. */
    public List<String> write(Map<String, Product> files, int threads, Monitor monitor) throws IOException {
        for (String name : files.keySet()) {
            requireReplaceable(folder.resolve(name));
        }
        Files.createDirectories(folder);
        clearAbandonedStages();
        try (Scratch stage = new Scratch(Files.createTempDirectory(
                folder, STAGE + ProcessHandle.current().pid() + "-"))) {
            writeAll(List.copyOf(files.entrySet()), stage.folder(), threads, monitor);
            swapIn(stage.folder(), files.keySet());
        }
        return leftovers(files.keySet());
    }

    private static void writeAll(List<Map.Entry<String, Product>> files, Path stage, int threads, Monitor monitor)
            throws IOException {
        try (Workers workers = new Workers(threads)) {
            workers.run(
                    files.size(),
                    index -> {
                        try {
                            ProductFile.write(
                                    files.get(index).getValue(),
                                    withFolder(stage.resolve(files.get(index).getKey())));
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    },
                    done -> monitor.progress("Writing", (double) done / files.size()));
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private void requireReplaceable(Path target) throws IOException {
        if (Files.isDirectory(target)) {
            throw new BadInputException(target + " is a folder, where a result must go. Choose another --out.");
        }
        for (Path input : inputs) {
            if (Files.exists(target) && Files.isSameFile(target, input)) {
                throw new BadInputException(
                        "The input " + input + " would be overwritten by a result. Choose another --out.");
            }
        }
    }

    /** If a file cannot be replaced, as on Windows while a GIS has it open, the earlier ones are put back. */
    private void swapIn(Path stage, Set<String> names) throws IOException {
        Path earlier = Files.createDirectory(stage.resolve(".earlier"));
        for (String name : names) {
            if (Files.exists(folder.resolve(name))) {
                keep(folder.resolve(name), withFolder(earlier.resolve(name)));
            }
        }
        List<String> replaced = new ArrayList<>();
        try {
            for (String name : names) {
                Files.move(stage.resolve(name), withFolder(folder.resolve(name)), StandardCopyOption.ATOMIC_MOVE);
                replaced.add(name);
            }
        } catch (IOException e) {
            for (String name : replaced) {
                if (Files.exists(earlier.resolve(name))) {
                    Files.move(earlier.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
                } else {
                    Files.delete(folder.resolve(name));
                }
            }
            throw new IOException(e.getMessage() + ". If a program has that file open, close it there", e);
        }
        for (String name : names) {
            for (String suffix : SIDE_FILES) {
                Files.deleteIfExists(folder.resolve(name + suffix));
            }
        }
    }

    /** A group's files go in a folder of its own. */
    static Path withFolder(Path file) throws IOException {
        Path parent = file.toAbsolutePath().getParent();
        if (parent != null && !Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        return file;
    }

    private static void keep(Path file, Path copy) throws IOException {
        try {
            Files.createLink(copy, file);
        } catch (IOException | UnsupportedOperationException noHardLinks) {
            Files.copy(file, copy);
        }
    }

    private void clearAbandonedStages() throws IOException {
        Pattern stage = Pattern.compile(Pattern.quote(STAGE) + "(\\d{1,10})-\\d+");
        for (String name : names()) {
            Matcher owner = stage.matcher(name);
            if (owner.matches()
                    && ProcessHandle.of(Long.parseLong(owner.group(1))).isEmpty()) {
                new Scratch(folder.resolve(name)).close();
            }
        }
    }

    /** After a new fit, or a new grid, older maps in the folder no longer belong with the rest. */
    private List<String> leftovers(Set<String> written) throws IOException {
        boolean refitted = written.contains("fit.lmfit");
        boolean remapped = written.contains("hotspots.geojson");
        List<String> stale = names().stream()
                .filter(name -> PREDICTED.matcher(name).matches() && !written.contains(name))
                .filter(name -> refitted || (remapped && !name.equals("predictions.csv")))
                .toList();
        return stale.isEmpty()
                ? List.of()
                : List.of("These files in " + folder + " are from an earlier run, and were left as they were: "
                        + Words.some(stale) + ".");
    }

    private List<String> names() throws IOException {
        try (Stream<Path> paths = Files.list(folder)) {
            return paths.map(path -> path.getFileName().toString()).sorted().toList();
        }
    }
}
