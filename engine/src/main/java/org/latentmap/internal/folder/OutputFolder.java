package org.latentmap.internal.folder;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.formats.ProductFile;
import org.latentmap.internal.formats.Scratch;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;

/**
 * The folder that a run's files go to, which no other run may use until this one is closed. The files are written aside
 * first and then renamed into place, so a run that fails or is killed leaves the earlier ones whole. Only a file that
 * latentmap wrote, and that has not changed since, is ever replaced.
 */
public final class OutputFolder implements Closeable {
    /** Where the files went, and what the user should know of it. */
    public record Written(Path folder, List<String> warnings) {}

    /** Starts the name of the folder in which a run first writes its files. */
    private static final String STAGE = ".latentmap-";

    /** The files that hold predictions, which a new fit makes stale. */
    private static final Pattern PREDICTED = Pattern.compile(
            ".*_(mean|median|sd|lower|upper|exceedance|excursion|probability|expected)\\.tif|(hotspots|excursions|next_sites)\\.geojson|(predictions|areas)\\.csv|(areas|cities|items|hotspots|.*_(mean|sd|exceedance|worst))\\.gpkg");

    /**
     * Users often give this name to their held-out points, and earlier releases left such a file alone. So the result gives
     * way to it, and takes the second name.
     */
    private static final String VALIDATION = "validation.csv";

    private static final String VALIDATION_ASIDE = "validation.latentmap.csv";

    private final Path folder;
    private final List<Path> inputs;
    private final FileSwap.Rename rename;
    private final FolderLock lock;

    /** Refuses a folder that cannot be written, or that another run is using. */
    public OutputFolder(Path folder, List<Path> inputs) throws IOException {
        this(folder, inputs, FileSwap.Rename.ATOMIC);
    }

    OutputFolder(Path folder, List<Path> inputs, FileSwap.Rename rename) throws IOException {
        this.folder = folder;
        this.inputs = List.copyOf(inputs);
        this.rename = rename;
        requireWritable(folder);
        lock = FolderLock.take(folder);
    }

    private void requireWritable(Path target) {
        Path existing = target.toAbsolutePath();
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new BadInputException("The results cannot go to " + folder + ", as " + existing
                    + " is not a folder that you may write to. Choose another --out.");
        }
    }

    /** Refuses these results if one would take the place of an input or of a folder. */
    public void requireRoomFor(Collection<String> names) {
        for (String name : names) {
            Path target = folder.resolve(name.equals(VALIDATION) && validationIsUsers() ? VALIDATION_ASIDE : name);
            requireWritable(requireNonNull(target.toAbsolutePath().getParent()));
            if (Files.isDirectory(target)) {
                throw new BadInputException(target + " is a folder, where a result must go. Choose another --out.");
            }
            for (Path input : inputs) {
                if (isSameFile(target, input)) {
                    throw new BadInputException(
                            "The input " + input + " would be overwritten by a result. Choose another --out.");
                }
            }
        }
    }

    private boolean validationIsUsers() {
        Path file = folder.resolve(VALIDATION);
        try {
            return Files.isRegularFile(file)
                    && (inputs.stream().anyMatch(input -> isSameFile(file, input))
                            || !Checksums.of(file).equals(Checksums.read(folder).get(VALIDATION)));
        } catch (IOException unreadable) {
            return true;
        }
    }

    private static boolean isSameFile(Path one, Path other) {
        try {
            return Files.exists(one) && Files.isSameFile(one, other);
        } catch (IOException gone) {
            return false;
        }
    }

    /**
     * Writes the files. If one cannot be replaced, they all go to a new folder inside this one.
     *
     * @param release gets the paths just before any file is replaced, and says whether they may be
     */
    public Written write(Map<String, Product> files, int threads, Monitor monitor, Predicate<List<Path>> release)
            throws IOException {
        if (!(files.containsKey(VALIDATION) && validationIsUsers())) {
            return replace(files, threads, monitor, release);
        }
        Map<String, Product> renamed = new LinkedHashMap<>();
        files.forEach((name, product) -> renamed.put(name.equals(VALIDATION) ? VALIDATION_ASIDE : name, product));
        Written written = replace(renamed, threads, monitor, release);
        String warning =
                "Your " + VALIDATION + " was left as it is, and the hold-out check is in " + VALIDATION_ASIDE + ".";
        return new Written(written.folder(), Lists.join(written.warnings(), List.of(warning)));
    }

    private Written replace(Map<String, Product> files, int threads, Monitor monitor, Predicate<List<Path>> release)
            throws IOException {
        requireRoomFor(files.keySet());
        clearAbandonedStages();
        try (Scratch scratch = new Scratch(Files.createTempDirectory(
                folder, STAGE + ProcessHandle.current().pid() + "-"))) {
            Path stage = Files.createDirectory(scratch.folder().resolve("new"));
            Map<String, String> fresh = writeAll(List.copyOf(files.entrySet()), stage, threads, monitor);
            if (!release.test(files.keySet().stream().map(folder::resolve).toList())) {
                return moveToNewFolder(stage, fresh, "A file in " + folder);
            }
            Map<String, String> sums = Checksums.read(folder);
            Map<String, String> kept = UsersFiles.newNames(folder, fresh, sums);
            sums.keySet().removeIf(name -> !new File(folder.toFile(), name).exists());
            sums.putAll(fresh);
            Checksums.write(sums, stage);
            Optional<String> held = new FileSwap(stage, folder, scratch.folder().resolve("earlier"), rename)
                    .run(Lists.join(List.copyOf(files.keySet()), List.of(Checksums.FILE)), kept);
            if (held.isPresent()) {
                return moveToNewFolder(stage, fresh, folder.resolve(held.get()).toString());
            }
            return new Written(folder, Lists.join(movedAside(kept), leftovers(files.keySet())));
        }
    }

    /** Returns each file's checksum. */
    private static Map<String, String> writeAll(
            List<Map.Entry<String, Product>> files, Path stage, int threads, Monitor monitor) throws IOException {
        Map<String, String> sums = new ConcurrentHashMap<>();
        try (Workers workers = new Workers(threads)) {
            workers.run(
                    files.size(),
                    index -> {
                        try {
                            Path file = ProductFile.withFolder(
                                    stage.resolve(files.get(index).getKey()));
                            ProductFile.write(files.get(index).getValue(), file);
                            sums.put(files.get(index).getKey(), Checksums.of(file));
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    },
                    done -> monitor.progress("Writing", (double) done / files.size()));
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        return sums;
    }

    private Written moveToNewFolder(Path stage, Map<String, String> sums, String held) throws IOException {
        Checksums.write(sums, stage);
        int number = 2;
        while (Files.exists(folder.resolve("run-" + number), LinkOption.NOFOLLOW_LINKS)) {
            number++;
        }
        Path other = folder.resolve("run-" + number);
        rename.apply(stage, other);
        return new Written(
                other,
                List.of(held
                        + " could not be replaced, probably because a program has it open. All of this run's results are in "
                        + other + " instead, and the earlier ones are as they were."));
    }

    private List<String> movedAside(Map<String, String> kept) {
        return kept.isEmpty()
                ? List.of()
                : List.of("These files in " + folder
                        + " were edited, or latentmap has no record of writing them, so they were moved aside and not replaced: "
                        + Words.some(kept.entrySet().stream()
                                .map(file -> file.getKey() + " to " + file.getValue())
                                .toList())
                        + ".");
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

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
