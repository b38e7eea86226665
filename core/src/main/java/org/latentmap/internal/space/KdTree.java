package org.latentmap.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A k-d tree for finding the nearest of a fixed list of positions. A search can be confined to the first so many of the
 * list, as Vecchia's approximation needs. JTS's trees cannot do that, and have only two dimensions. Immutable and
 * thread-safe.
 */
public final class KdTree {
    private static final int AXES = 3;

    // The tree is implicit: a subtree is a slice [from, to) of these arrays, and its root is the slice's middle. A
    // node has its position's index in the list, the axis that it splits, and the lowest index in its subtree. That
    // lets a confined search skip the subtree.
    private final int[] point;
    private final byte[] axis;
    private final int[] lowestInSubtree;

    /** The x, y and z of each node in turn, so that a search reads neighbouring memory. */
    private final double[] coordinates;

    public KdTree(List<Position> positions) {
        point = IntStream.range(0, positions.size()).toArray();
        axis = new byte[point.length];
        lowestInSubtree = new int[point.length];
        coordinates = positions.stream()
                .flatMapToDouble(at -> Arrays.stream(along(at)))
                .toArray();
        build(0, point.length, new SplittableRandom(1));
    }

    private static double[] along(Position position) {
        return new double[] {position.x(), position.y(), position.z()};
    }

    /** Arranges the slice as a subtree, and returns the lowest index of a position in it. */
    private int build(int from, int to, RandomGenerator random) {
        if (from >= to) {
            return Integer.MAX_VALUE;
        }
        int node = (from + to) >>> 1;
        int widest = Position.widestAxis(to - from, (i, own) -> coordinates[AXES * (from + i) + own]);
        select(from, to - 1, node, widest, random);
        axis[node] = (byte) widest;
        lowestInSubtree[node] = Math.min(point[node], Math.min(build(from, node, random), build(node + 1, to, random)));
        return lowestInSubtree[node];
    }

    /** Hoare's selection: afterwards, none before the wanted node is higher along the axis, and none after it is lower. */
    private void select(int first, int last, int wanted, int own, RandomGenerator random) {
        while (first < last) {
            double pivot = coordinates[AXES * random.nextInt(first, last + 1) + own];
            int up = first;
            int down = last;
            while (up <= down) {
                while (coordinates[AXES * up + own] < pivot) {
                    up++;
                }
                while (coordinates[AXES * down + own] > pivot) {
                    down--;
                }
                if (up <= down) {
                    swap(up++, down--);
                }
            }
            first = down < wanted ? up : first;
            last = wanted < up ? down : last;
        }
    }

    private void swap(int one, int other) {
        int index = point[one];
        point[one] = point[other];
        point[other] = index;
        for (int own = 0; own < AXES; own++) {
            double value = coordinates[AXES * one + own];
            coordinates[AXES * one + own] = coordinates[AXES * other + own];
            coordinates[AXES * other + own] = value;
        }
    }

    private double squaredMetres(int node, double[] target) {
        double dx = coordinates[AXES * node] - target[0];
        double dy = coordinates[AXES * node + 1] - target[1];
        double dz = coordinates[AXES * node + 2] - target[2];
        return dx * dx + dy * dy + dz * dz;
    }

    private double offset(int node, double[] target) {
        return target[axis[node]] - coordinates[AXES * node + axis[node]];
    }

    /**
     * Returns the indices of the {@code count} nearest among the first {@code among} positions, nearest first. Of two
     * that are equally near, the lower index comes first.
     */
    public int[] nearest(Position target, int count, int among) {
        Search search = new Search(along(target), Math.min(count, among), among);
        if (search.found.length > 0) {
            search.visit(0, point.length);
        }
        return search.found;
    }

    public interface Visitor {
        void visit(int index, double metres);
    }

    public void forEachWithin(Position target, double metres, Visitor visitor) {
        within(0, point.length, along(target), metres, visitor);
    }

    private void within(int from, int to, double[] target, double metres, Visitor visitor) {
        if (from >= to) {
            return;
        }
        int node = (from + to) >>> 1;
        double distance = Math.sqrt(squaredMetres(node, target));
        if (distance <= metres) {
            visitor.visit(point[node], distance);
        }
        double offset = offset(node, target);
        if (offset <= metres) {
            within(from, node, target, metres, visitor);
        }
        if (-offset <= metres) {
            within(node + 1, to, target, metres, visitor);
        }
    }

    private final class Search {
        private final double[] target;
        private final int among;
        private final int[] found;
        private final double[] squared;

        Search(double[] target, int count, int among) {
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
            double offset = offset(node, target);
            // Searching the target's own side first finds close points early, so the other side can often be skipped.
            visit(offset < 0 ? from : node + 1, offset < 0 ? node : to);
            if (offset * offset <= squared[found.length - 1]) {
                if (point[node] < among) {
                    offer(point[node], squaredMetres(node, target));
                }
                visit(offset < 0 ? node + 1 : from, offset < 0 ? to : node);
            }
        }

        private void offer(int index, double distance) {
            int slot = found.length - 1;
            if (!isBefore(index, distance, slot)) {
                return;
            }
            for (; slot > 0 && isBefore(index, distance, slot - 1); slot--) {
                squared[slot] = squared[slot - 1];
                found[slot] = found[slot - 1];
            }
            squared[slot] = distance;
            found[slot] = index;
        }

        private boolean isBefore(int index, double distance, int slot) {
            return distance < squared[slot] || (distance == squared[slot] && index < found[slot]);
        }
    }
}
