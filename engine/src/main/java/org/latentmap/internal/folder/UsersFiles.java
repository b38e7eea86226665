package org.latentmap.internal.folder;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the files in a folder that results would replace, but that hold a user's work, and chooses new names for them. */
final class UsersFiles {
    /** Edits to a GeoPackage that have not yet reached the file itself. */
    private static final List<String> JOURNALS = List.of("-wal", "-journal");

    private static final Pattern SHAPEFILE_PART = Pattern.compile(".*\\.(shp|shx|dbf|prj|cpg)");

    private UsersFiles() {}

    /**
     * The new name of each such file, which has ".kept-N" before its extension. N is the first number that is free for all.
     *
     * @param fresh the checksums of the results, by name
     * @param earlier those of what was written before
     */
    static Map<String, String> newNames(Path folder, Map<String, String> fresh, Map<String, String> earlier)
            throws IOException {
        Set<String> names = new TreeSet<>();
        for (Map.Entry<String, String> result : fresh.entrySet()) {
            if (holdsUsersWork(folder.resolve(result.getKey()), result.getValue(), earlier.get(result.getKey()))) {
                names.add(result.getKey());
            }
        }
        // One part of a Shapefile is of no use without the others.
        Set<String> shapefiles = names.stream()
                .filter(SHAPEFILE_PART.asMatchPredicate())
                .map(UsersFiles::stem)
                .collect(Collectors.toSet());
        fresh.keySet().stream()
                .filter(name -> SHAPEFILE_PART.matcher(name).matches()
                        && shapefiles.contains(stem(name))
                        && exists(folder, name))
                .forEach(names::add);
        int number = 1;
        while (isTaken(folder, names, number)) {
            number++;
        }
        Map<String, String> renamed = new TreeMap<>();
        for (String name : names) {
            renamed.put(name, keptName(name, number));
        }
        return renamed;
    }

    private static boolean holdsUsersWork(Path file, String fresh, @Nullable String earlier) throws IOException {
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                || JOURNALS.stream().anyMatch(suffix -> new File(file + suffix).length() > 0)) {
            return true;
        }
        try {
            String now = Checksums.of(file);
            return !now.equals(earlier) && !now.equals(fresh);
        } catch (FileSystemException unreadable) {
            return true;
        }
    }

    private static boolean isTaken(Path folder, Set<String> names, int number) {
        return names.stream().anyMatch(name -> exists(folder, keptName(name, number)));
    }

    private static boolean exists(Path folder, String name) {
        return Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS);
    }

    private static String keptName(String name, int number) {
        return stem(name) + ".kept-" + number + name.substring(stem(name).length());
    }

    /** The name without its extension. */
    static String stem(String name) {
        return name.replaceFirst("\\.\\w+$", "");
    }
}
