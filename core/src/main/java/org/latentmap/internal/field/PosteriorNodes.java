package org.latentmap.internal.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.latentmap.internal.numeric.Vectors;

/**
 * The few ranges, called nodes, at which a field is kriged, so that its posterior draws need not each be kriged at
 * their own range.
 *
 * <p>Each node is the mean log range of the draws nearest to it, found by Lloyd's algorithm for k-means. The draws'
 * deviations from their node therefore add up to zero, and to first order so do the errors that they cause. That holds
 * however narrow the posterior is, and wherever its modes lie. With nodes fixed in advance, all draws of a narrow
 * posterior would lie on one side of their node, and their errors would add up. Immutable.
 */
public final class PosteriorNodes {
    /**
     * The length of log range that one node covers, for the exponential kernel. A longer gap between draws is taken to
     * separate two modes. A mode gets a node for each such length that it spans, and one more, so that even the
     * narrowest has two nodes to interpolate between. docs/validation.md gives the error that this leaves.
     */
    private static final double STRETCH = 0.4;

    /** Draws whose log ranges lie this close together are as good as equal, and are not split. */
    private static final double NEGLIGIBLE = 1e-3;

    private static final int MAX_ITERATIONS = 100;

    /**
     * The two nodes from which a draw's quantities are interpolated, linearly in the log range.
     *
     * @param weight the share of {@code above}; it is below 0 or above 1 for a draw that does not lie between them
     */
    public record Bracket(int below, int above, double weight) {
        public int nearest() {
            return weight < 0.5 ? below : above;
        }
    }

    /** The nodes' log ranges, in increasing order. */
    private final double[] nodes;

    private PosteriorNodes(double[] nodes) {
        this.nodes = nodes;
    }

    /** Chooses the nodes for these draws of the range, of which there must be at least one. */
    public static PosteriorNodes of(Kernel kernel, double[] rangesMetres) {
        double[] logs = Arrays.stream(rangesMetres).map(Math::log).sorted().toArray();
        double stretch = STRETCH * kernel.nodeShare();
        DoubleStream.Builder nodes = DoubleStream.builder();
        for (int from = 0, end = 1; from < logs.length; end++) {
            if (end == logs.length || logs[end] - logs[end - 1] > stretch) {
                Arrays.stream(nodesOfMode(Arrays.copyOfRange(logs, from, end), stretch))
                        .forEach(nodes);
                from = end;
            }
        }
        return new PosteriorNodes(nodes.build().toArray());
    }

    private static double[] nodesOfMode(double[] logs, double stretch) {
        double[] nodes = means(splitWidest(cover(logs, stretch)));
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] moved = means(byNearest(logs, nodes));
            if (Arrays.equals(moved, nodes)) {
                break;
            }
            nodes = moved;
        }
        return nodes;
    }

    /** The fewest groups of the sorted values of which none is longer than the given length. */
    private static List<double[]> cover(double[] sorted, double length) {
        List<double[]> groups = new ArrayList<>();
        for (int from = 0, end = 1; from < sorted.length; end++) {
            if (end == sorted.length || sorted[end] - sorted[from] > length) {
                groups.add(Arrays.copyOfRange(sorted, from, end));
                from = end;
            }
        }
        return groups;
    }

    /** Splits the group with the largest sum of squares about its mean in two, in place. */
    private static List<double[]> splitWidest(List<double[]> groups) {
        int widest = Vectors.order(groups.size(), group -> -sumOfSquares(groups.get(group)))[0];
        double[] members = groups.get(widest);
        double[] ends = {members[0], members[members.length - 1]};
        if (ends[1] - ends[0] > NEGLIGIBLE) {
            groups.remove(widest);
            groups.addAll(widest, byNearest(members, ends));
        }
        return groups;
    }

    private static double sumOfSquares(double[] values) {
        double mean = Vectors.mean(values);
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
    }

    /** Groups the sorted values by their nearest centre. A centre that is nearest to none gets no group. */
    private static List<double[]> byNearest(double[] sorted, double[] centres) {
        List<double[]> groups = new ArrayList<>();
        int end = 0;
        for (int centre = 0; centre < centres.length; centre++) {
            int from = end;
            while (end < sorted.length
                    && (centre == centres.length - 1 || 2 * sorted[end] < centres[centre] + centres[centre + 1])) {
                end++;
            }
            if (end > from) {
                groups.add(Arrays.copyOfRange(sorted, from, end));
            }
        }
        return groups;
    }

    private static double[] means(List<double[]> groups) {
        return groups.stream().mapToDouble(Vectors::mean).toArray();
    }

    public int size() {
        return nodes.length;
    }

    public double rangeMetres(int node) {
        return Math.exp(nodes[node]);
    }

    /** The two nodes nearest to a range. A lone node is both. */
    public Bracket around(double rangeMetres) {
        if (nodes.length == 1) {
            return new Bracket(0, 0, 0);
        }
        double log = Math.log(rangeMetres);
        int above = 1;
        while (above < nodes.length - 1 && nodes[above + 1] - log < log - nodes[above - 1]) {
            above++;
        }
        return new Bracket(above - 1, above, (log - nodes[above - 1]) / (nodes[above] - nodes[above - 1]));
    }
}
