package org.latentmap.internal.folder;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.formats.ProductFile;

/** Moves finished files from a stage into a folder: all of them, or none. */
final class FileSwap {
    /** A rename within one file system, which replaces what it finds. */
    interface Rename {
        Rename ATOMIC = (from, to) -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);

        void apply(Path from, Path to) throws IOException;
    }

    /** GIS programs cache statistics, overviews and edits beside a file. Those of the earlier file would mislead. */
    private static final List<String> SIDE_FILES = List.of(".aux.xml", ".ovr", "-wal", "-shm", "-journal");

    private record Step(Path from, Path to) {}

    private final Path stage;
    private final Path folder;
    private final Path earlier;
    private final Rename rename;
    private final Deque<Step> undo = new ArrayDeque<>();

    /** What is replaced goes to the folder {@code earlier}, for the caller to delete. */
    FileSwap(Path stage, Path folder, Path earlier, Rename rename) {
        this.stage = stage;
        this.folder = folder;
        this.earlier = earlier;
        this.rename = rename;
    }

    /**
     * Moves the files in. If one cannot be replaced, as on Windows while a GIS has it open, all are put back as they were.
     *
     * @param kept the new names of the files that are to be moved aside and not replaced
     * @return the name of the file that could not be replaced, or empty if all went well
     */
    Optional<String> run(Collection<String> names, Map<String, String> kept) throws IOException {
        for (String name : names) {
            try {
                moveIn(name, kept.get(name));
            } catch (IOException held) {
                while (!undo.isEmpty()) {
                    Step step = undo.pop();
                    rename.apply(step.from(), step.to());
                }
                return Optional.of(name);
            }
        }
        return Optional.empty();
    }

    private void moveIn(String name, @Nullable String keptName) throws IOException {
        Path target = ProductFile.withFolder(folder.resolve(name));
        Path aside = keptName == null ? ProductFile.withFolder(earlier.resolve(name)) : folder.resolve(keptName);
        for (String suffix : SIDE_FILES) {
            Path side = Path.of(target + suffix);
            if (Files.exists(side, LinkOption.NOFOLLOW_LINKS)) {
                move(side, Path.of(aside + suffix));
            }
        }
        if (keptName != null) {
            move(target, aside);
        }
        // The earlier file stays in place until the new one takes its name, so that a kill never leaves a gap.
        boolean replaces = Files.exists(target);
        if (replaces) {
            link(target, aside);
        }
        rename.apply(stage.resolve(name), target);
        if (replaces) {
            undo.push(new Step(aside, target));
        }
        undo.push(new Step(target, stage.resolve(name)));
    }

    private void move(Path from, Path to) throws IOException {
        rename.apply(from, to);
        undo.push(new Step(to, from));
    }

    private static void link(Path file, Path copy) throws IOException {
        try {
            Files.createLink(copy, file);
        } catch (IOException | UnsupportedOperationException noHardLinks) {
            Files.copy(file, copy);
        }
    }
}
