package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;

/**
 * Persons' answers to items. The arrays have an entry for each answer, and index the lists.
 *
 * @param categories the first is the reference
 * @param design by covariate column, then answer
 */
public record Answers(
        List<String> persons,
        List<String> items,
        List<String> categories,
        boolean ordered,
        int[] person,
        int[] item,
        int[] category,
        List<String> covariates,
        double[][] design) {
    public int size() {
        return person.length;
    }

    /** How many difficulties an item has. */
    public int steps() {
        return categories.size() - 1;
    }

    /** The coefficient of ability in this category's log odds against the first, before the item's discrimination. */
    public int score(int of) {
        return ordered ? of : Math.min(of, 1);
    }

    /** Some of the answers, with all persons and items. */
    public Answers select(int[] rows) {
        UnaryOperator<int[]> pick =
                values -> Arrays.stream(rows).map(row -> values[row]).toArray();
        return new Answers(
                persons,
                items,
                categories,
                ordered,
                pick.apply(person),
                pick.apply(item),
                pick.apply(category),
                covariates,
                Arrays.stream(design)
                        .map(column -> Vectors.select(column, rows))
                        .toArray(double[][]::new));
    }

    /** Whether the same persons gave the same answers to the same items, row by row. */
    public boolean isSameAs(Answers other) {
        return persons.equals(other.persons)
                && items.equals(other.items)
                && Arrays.equals(person, other.person)
                && Arrays.equals(item, other.item)
                && IntStream.range(0, size())
                        .allMatch(
                                row -> categories.get(category[row]).equals(other.categories.get(other.category[row])));
    }

    /** By item, then category. */
    public int[][] counts() {
        int[][] counts = new int[items.size()][categories.size()];
        IntStream.range(0, size()).forEach(row -> counts[item[row]][category[row]]++);
        return counts;
    }
}
