package org.latentmap.internal.space;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Orders points so that each is the farthest from all before it, starting at the centre. Every prefix is then an even,
 * coarse cover of the whole, which is what makes Vecchia's approximation accurate (Guinness 2018, Technometrics 60:415).
 */
public final class MaxMinOrder {
    private record Candidate(int index, double metres) {}

    private MaxMinOrder() {}

    public static int[] of(List<Position> points) {
        return downTo(points, 0);
    }

    /** The start of the order, up to the first point that is nearer than this to an earlier one. */
    public static int[] downTo(List<Position> points, double leastMetres) {
        int count = points.size();
        int[] order = new int[count];
        if (count == 0) {
            return order;
        }
        KdTree tree = new KdTree(points);
        double[] gap = new double[count];
        Arrays.fill(gap, Double.POSITIVE_INFINITY);
        PriorityQueue<Candidate> queue = new PriorityQueue<>(
                Comparator.comparingDouble(Candidate::metres).reversed().thenComparingInt(Candidate::index));
        queue.add(new Candidate(tree.nearest(Position.centroid(points), 1, count)[0], Double.POSITIVE_INFINITY));
        int placed = 0;
        while (placed < count) {
            Candidate next = queue.remove();
            if (next.metres() > gap[next.index()]) {
                continue;
            }
            if (next.metres() < leastMetres) {
                return Arrays.copyOf(order, placed);
            }
            order[placed++] = next.index();
            gap[next.index()] = -1;
            Position chosen = points.get(next.index());
            tree.forEachWithin(chosen, next.metres(), other -> {
                double metres = chosen.metresTo(points.get(other));
                if (metres < gap[other]) {
                    gap[other] = metres;
                    queue.add(new Candidate(other, metres));
                }
            });
        }
        return order;
    }
}
