package org.latentmap.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Orders points so that each is the farthest from all before it, starting at the centre. Every prefix is then an even,
 * coarse cover of the whole, which is what makes Vecchia's approximation accurate (Guinness 2018, Technometrics 60:415).
 */
public final class MaxMinOrder {
    /** A point that is not yet placed, and its distance from the nearest placed one. The farthest sorts first. */
    private record Candidate(int index, double metres) implements Comparable<Candidate> {
        @Override
        public int compareTo(Candidate other) {
            return metres != other.metres ? Double.compare(other.metres, metres) : Integer.compare(index, other.index);
        }
    }

    private MaxMinOrder() {}

    /** Returns the indices of all the points, in max-min order. */
    public static int[] of(List<Position> points) {
        return downTo(points, 0);
    }

    /**
     * Returns the start of the order. It ends before the first point that lies within {@code leastMetres} of an earlier
     * one.
     */
    public static int[] downTo(List<Position> points, double leastMetres) {
        int count = points.size();
        int[] order = new int[count];
        if (count == 0) {
            return order;
        }
        KdTree tree = new KdTree(points);
        double[] gap = new double[count];
        Arrays.fill(gap, Double.POSITIVE_INFINITY);
        PriorityQueue<Candidate> queue = new PriorityQueue<>();
        queue.add(new Candidate(tree.nearest(Position.centroid(points), 1, count)[0], Double.POSITIVE_INFINITY));
        int placed = 0;
        while (placed < count) {
            Candidate next = queue.remove();
            if (next.metres() > gap[next.index()]) {
                // This entry is out of date. A point's gap can only shrink, so it is safe to correct an entry only
                // when it reaches the head of the queue.
                queue.add(new Candidate(next.index(), gap[next.index()]));
                continue;
            }
            if (next.metres() < leastMetres) {
                return Arrays.copyOf(order, placed);
            }
            order[placed++] = next.index();
            gap[next.index()] = -1;
            tree.forEachWithin(
                    points.get(next.index()),
                    next.metres(),
                    (other, metres) -> gap[other] = Math.min(gap[other], metres));
            for (int other = 0; placed == 1 && other < count; other++) {
                if (other != next.index()) {
                    queue.add(new Candidate(other, gap[other]));
                }
            }
        }
        return order;
    }
}
