package org.latentmap.internal.areal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latentmap.internal.space.Position;

/**
 * Orders a graph's nodes so that the Cholesky factor of its precision matrix stays sparse, by George's (1973) nested
 * dissection. The nodes are cut into two halves by a thin separator, and the separator is eliminated last. No fill-in
 * then arises between the halves, and each half is ordered in the same way.
 */
public final class Dissection {
    /** Fewer nodes than this cause too little fill-in to be worth splitting. */
    private static final int SMALLEST_SPLIT = 6;

    private final Graph graph;
    private final List<Position> centres;
    private final IntStream.Builder order = IntStream.builder();

    private Dissection(Graph graph, List<Position> centres) {
        this.graph = graph;
        this.centres = centres;
    }

    /** Returns the nodes in their order of elimination. The centres are the nodes' positions, which guide the cuts. */
    public static int[] order(Graph graph, List<Position> centres) {
        Dissection dissection = new Dissection(graph, centres);
        dissection.add(IntStream.range(0, graph.size()).boxed().toList());
        return dissection.order.build().toArray();
    }

    /**
     * Splits the nodes at the median of their widest axis. Appends the two halves, and then the separator: those nodes
     * of the first half that have a neighbour in the second.
     */
    private void add(List<Integer> nodes) {
        if (nodes.size() < SMALLEST_SPLIT) {
            nodes.forEach(order::add);
            return;
        }
        int axis = Position.widestAxis(nodes.stream().map(centres::get).toList());
        List<Integer> sorted = nodes.stream()
                .sorted(Comparator.comparingDouble(node -> centres.get(node).along(axis)))
                .toList();
        List<Integer> far = sorted.subList(sorted.size() / 2, sorted.size());
        Set<Integer> beyond = Set.copyOf(far);
        Predicate<Integer> borders =
                node -> Arrays.stream(graph.neighbours()[node]).anyMatch(beyond::contains);
        List<Integer> near = sorted.subList(0, sorted.size() / 2);
        add(near.stream().filter(borders.negate()).toList());
        add(far);
        near.stream().filter(borders).forEach(order::add);
    }
}
