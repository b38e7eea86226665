package org.latentmap.internal.results;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.latentmap.internal.text.Cells;

/** File names from users' names, which are safe on every system and never collide. */
public final class FileStems {
    /** Even at four bytes a character, a stem and its suffix stay within 255 bytes. */
    private static final int LONGEST = 50;

    private FileStems() {}

    /** One stem per name: the name itself, with an underscore for whatever could mean something to a file system. */
    public static List<String> of(List<String> names) {
        Set<String> taken = new HashSet<>();
        List<String> stems = new ArrayList<>();
        for (String name : names) {
            String base = name.replaceAll("[^\\p{L}\\p{M}\\p{N} _-]+|^[ -]", "_")
                    .codePoints()
                    .limit(LONGEST)
                    .mapToObj(Character::toString)
                    .map(character -> canName(character) ? character : "_")
                    .collect(Collectors.joining());
            String stem = base;
            for (int copy = 2; !taken.add(Cells.folded(stem)); copy++) {
                stem = base + "_" + copy;
            }
            stems.add(stem);
        }
        return stems;
    }

    /** A JVM in the POSIX locale can name only ASCII files. */
    private static boolean canName(String character) {
        try {
            return character.equals(" ") || Path.of(character).getNameCount() == 1;
        } catch (InvalidPathException e) {
            return false;
        }
    }
}
