package org.latentmap.internal.table;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.text.Cells;

/**
 * The distinct values of a column that names things, in order of first occurrence. They are text, so 01 is not 1.
 *
 * @param of each row's index into them
 */
public record Labels(List<String> names, int[] of) {
    /** Every row must have one. The noun says what they name. */
    public static Labels read(Table table, String column, String noun, Consumer<String> warn) {
        int index = table.require(column);
        Map<String, Integer> known = new LinkedHashMap<>();
        int[] of = new int[table.size()];
        for (int row = 0; row < of.length; row++) {
            String text = Cells.text(table.cell(row, index));
            if (text.isEmpty()) {
                throw new BadInputException("Column " + Words.quote(column) + " is empty in " + table.describe(row)
                        + ", where it must name the " + noun + ". Fill it in, or remove the row.");
            }
            known.putIfAbsent(text, known.size());
            of[row] = requireNonNull(known.get(text));
        }
        known.keySet().stream()
                .collect(Collectors.groupingBy(
                        Cells::folded, LinkedHashMap::new, Collectors.mapping(Words::quote, Collectors.toList())))
                .values()
                .stream()
                .filter(alike -> alike.size() > 1)
                .findFirst()
                .ifPresent(alike -> warn.accept("In column " + Words.quote(column) + ", " + Words.some(alike)
                        + " differ only in case or in the kind of space, and each counts as its own " + noun + "."));
        return new Labels(List.copyOf(known.keySet()), of);
    }

    /** For each name, the first row that has it. */
    public int[] firstRows() {
        int[] first = new int[names.size()];
        for (int row = of.length - 1; row >= 0; row--) {
            first[of[row]] = row;
        }
        return first;
    }

    /**
     * Each name's row in another table, which must have exactly one.
     *
     * @param noun what the names name
     */
    public int[] rowsIn(Table other, String column, String noun, Consumer<String> warn) {
        Labels theirs = read(other, column, noun, warn);
        int[] first = theirs.firstRows();
        List<String> repeated = IntStream.range(0, other.size())
                .filter(row -> first[theirs.of[row]] != row)
                .mapToObj(row -> Words.quote(theirs.names.get(theirs.of[row])))
                .distinct()
                .toList();
        if (!repeated.isEmpty()) {
            throw new BadInputException(other.name() + " has several rows for the same " + noun + ": "
                    + Words.some(repeated) + ". Merge them, or keep one of each.");
        }
        Map<String, Integer> rows = new HashMap<>();
        IntStream.range(0, first.length).forEach(index -> rows.put(theirs.names.get(index), first[index]));
        List<String> absent =
                names.stream().filter(name -> !rows.containsKey(name)).toList();
        if (!absent.isEmpty()) {
            Set<String> loosely = theirs.names.stream().map(Labels::loose).collect(Collectors.toSet());
            throw new BadInputException("Column " + Words.quote(column) + " of " + other.name() + " lacks "
                    + Words.count(absent.size(), noun) + ": "
                    + Words.some(absent.stream().map(Words::quote).toList())
                    + ". It has "
                    + Words.some(theirs.names.stream().map(Words::quote).toList(), 3) + ". "
                    + (loosely.contains(loose(absent.get(0)))
                            ? "They differ in leading zeros or letter case; spell them alike in both files."
                            : "Add them there, or remove their rows."));
        }
        if (other.size() > names.size()) {
            Set<String> used = Set.copyOf(names);
            warn.accept("Left out of " + other.name() + " for having no data: "
                    + Words.some(theirs.names.stream()
                            .filter(name -> !used.contains(name))
                            .toList()) + ".");
        }
        return names.stream().mapToInt(rows::get).toArray();
    }

    private static String loose(String name) {
        return Cells.folded(name).replaceFirst("^0+", "");
    }
}
