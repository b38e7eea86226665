package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The sampling cluster of each household, such as its village. A cluster may span several places, and a place may hold
 * several clusters.
 *
 * @param givenColumn the survey's column of labels; null if each place is a cluster
 * @param indices by household: from 0, in the order in which the clusters first appear
 */
public record Clusters(@Nullable String givenColumn, int[] indices) {
    /** Households with equal labels share a cluster. The column is null if the labels are places. */
    public static Clusters of(@Nullable String column, List<?> labels) {
        Map<Object, Integer> seen = new HashMap<>();
        int[] indices = new int[labels.size()];
        Arrays.setAll(indices, i -> seen.computeIfAbsent(labels.get(i), label -> seen.size()));
        return new Clusters(column, indices);
    }

    /** Empty if each place is a cluster. */
    public Optional<String> column() {
        return Optional.ofNullable(givenColumn);
    }

    public int count() {
        return Arrays.stream(indices).max().orElse(-1) + 1;
    }

    /** By cluster: its number of households. */
    public int[] sizes() {
        int[] sizes = new int[count()];
        Arrays.stream(indices).forEach(cluster -> sizes[cluster]++);
        return sizes;
    }

    /** How many households are not alone in their cluster. */
    public int sharing() {
        return Arrays.stream(sizes()).filter(size -> size > 1).sum();
    }

    /** Only these households, with their clusters numbered anew. */
    public Clusters select(int[] households) {
        return of(
                givenColumn, Arrays.stream(households).mapToObj(i -> indices[i]).toList());
    }
}
