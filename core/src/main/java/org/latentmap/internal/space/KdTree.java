package org.latentmap.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A static k-d tree over positions, which can confine a search to the first so many of them. JTS's trees are planar and
 * cannot do that. Immutable and thread-safe.
 */
public final class KdTree {
    private final Position[] points;

    // The node of the slice [from, to) of these arrays is at its middle.
    private final int[] point;
    private final int[] axis;
    private final int[] lowestInSubtree;

    public KdTree(List<Position> positions) {
        points = positions.toArray(Position[]::new);
        point = new int[points.length];
        axis = new int[points.length];
        lowestInSubtree = new int[points.length];
        build(new ArrayList<>(IntStream.range(0, points.length).boxed().toList()), 0);
    }

    private void build(List<Integer> slice, int from) {
        if (slice.isEmpty()) {
            return;
        }
        int widest = Position.widestAxis(slice.stream().map(i -> points[i]).toList());
        slice.sort(Comparator.comparingDouble(i -> points[i].along(widest)));
        int half = slice.size() / 2;
        point[from + half] = slice.get(half);
        axis[from + half] = widest;
        lowestInSubtree[from + half] = Collections.min(slice);
        build(slice.subList(0, half), from);
        build(slice.subList(half + 1, slice.size()), from + half + 1);
    }

    /** The indices of the {@code count} nearest among the first {@code among} positions, nearest first. */
    public int[] nearest(Position target, int count, int among) {
        Search search = new Search(target, Math.min(count, among), among);
        if (search.found.length > 0) {
            search.visit(0, points.length);
        }
        return search.found;
    }

    public void forEachWithin(Position target, double metres, IntConsumer action) {
        within(0, points.length, target, metres, action);
    }

    private void within(int from, int to, Position target, double metres, IntConsumer action) {
        if (from >= to) {
            return;
        }
        int node = (from + to) >>> 1;
        Position here = points[point[node]];
        if (here.metresTo(target) <= metres) {
            action.accept(point[node]);
        }
        double offset = target.along(axis[node]) - here.along(axis[node]);
        if (offset <= metres) {
            within(from, node, target, metres, action);
        }
        if (-offset <= metres) {
            within(node + 1, to, target, metres, action);
        }
    }

    private final class Search {
        private final Position target;
        private final int among;
        private final int[] found;
        private final double[] squared;

        Search(Position target, int count, int among) {
            this.target = target;
            this.among = among;
            found = new int[count];
            squared = new double[count];
            Arrays.fill(squared, Double.POSITIVE_INFINITY);
        }

        void visit(int from, int to) {
            int node = (from + to) >>> 1;
            if (from >= to || lowestInSubtree[node] >= among) {
                return;
            }
            Position here = points[point[node]];
            if (point[node] < among) {
                offer(point[node], here.squaredMetresTo(target));
            }
            double offset = target.along(axis[node]) - here.along(axis[node]);
            visit(offset < 0 ? from : node + 1, offset < 0 ? node : to);
            if (offset * offset < squared[found.length - 1]) {
                visit(offset < 0 ? node + 1 : from, offset < 0 ? to : node);
            }
        }

        private void offer(int index, double distance) {
            int slot = found.length - 1;
            if (distance >= squared[slot]) {
                return;
            }
            for (; slot > 0 && squared[slot - 1] > distance; slot--) {
                squared[slot] = squared[slot - 1];
                found[slot] = found[slot - 1];
            }
            squared[slot] = distance;
            found[slot] = index;
        }
    }
}
