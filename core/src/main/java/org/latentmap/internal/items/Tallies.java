package org.latentmap.internal.items;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Answers counted by cell: one person, item and set of covariate values. Cells are in the order of their items.
 *
 * @param first each item's first cell, and then the number of cells
 * @param design by covariate column, then cell
 * @param counts at [cell * categories + category]
 * @param cellOf each answer's cell
 */
record Tallies(int[] first, int[] person, int[] item, double[][] design, double[] counts, int[] cellOf) {
    static Tallies of(Answers answers) {
        Comparator<Integer> byCell = Comparator.<Integer>comparingInt(row -> answers.item()[row])
                .thenComparingInt(row -> answers.person()[row]);
        for (double[] column : answers.design()) {
            byCell = byCell.thenComparingDouble(row -> column[row]);
        }
        List<Integer> sorted =
                IntStream.range(0, answers.size()).boxed().sorted(byCell).toList();
        List<Integer> examples = new ArrayList<>();
        int[] cellOf = new int[answers.size()];
        for (int row : sorted) {
            if (examples.isEmpty() || byCell.compare(examples.get(examples.size() - 1), row) != 0) {
                examples.add(row);
            }
            cellOf[row] = examples.size() - 1;
        }
        Answers cells =
                answers.select(examples.stream().mapToInt(Integer::intValue).toArray());
        int categories = answers.categories().size();
        double[] counts = new double[cells.size() * categories];
        IntStream.range(0, answers.size()).forEach(row -> counts[cellOf[row] * categories + answers.category()[row]]++);
        int[] first = new int[answers.items().size() + 1];
        Arrays.stream(cells.item()).forEach(item -> first[item + 1]++);
        IntStream.range(1, first.length).forEach(item -> first[item] += first[item - 1]);
        return new Tallies(first, cells.person(), cells.item(), cells.design(), counts, cellOf);
    }

    int size() {
        return person.length;
    }
}
