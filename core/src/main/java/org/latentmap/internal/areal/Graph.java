package org.latentmap.internal.areal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Position;

/**
 * An undirected graph of areas with weighted links, as a conditional autoregression (CAR) needs it. Throughout this
 * package, W is its symmetric matrix of weights, and D is the diagonal matrix of W's row sums.
 *
 * @param neighbours for each node, the nodes that it is linked to
 * @param weights for each node, the weights of those links, in the same order
 */
public record Graph(int[][] neighbours, double[][] weights) {
    /** Returns the graph in which every link has weight 1. */
    public static Graph of(int[][] neighbours) {
        return new Graph(
                neighbours,
                Arrays.stream(neighbours)
                        .map(own -> Arrays.stream(own).mapToDouble(other -> 1).toArray())
                        .toArray(double[][]::new));
    }

    public int size() {
        return neighbours.length;
    }

    /** The sum of the weights of a node's links, which is its entry of D. */
    public double degree(int node) {
        return Vectors.sum(weights[node]);
    }

    /** Returns the subgraph of these nodes, which must be in increasing order. They are numbered anew from 0. */
    public Graph among(int[] nodes) {
        int[][] kept = new int[nodes.length][];
        double[][] keptWeights = new double[nodes.length][];
        for (int i = 0; i < nodes.length; i++) {
            int[] all = neighbours[nodes[i]];
            int[] links = IntStream.range(0, all.length)
                    .filter(link -> Arrays.binarySearch(nodes, all[link]) >= 0)
                    .toArray();
            kept[i] = Arrays.stream(links)
                    .map(link -> Arrays.binarySearch(nodes, all[link]))
                    .toArray();
            keptWeights[i] = Vectors.select(weights[nodes[i]], links);
        }
        return new Graph(kept, keptWeights);
    }

    /** The median distance between the centres of neighbours, or 1 if no two neighbours lie apart. */
    public double usualMetres(List<Position> centres) {
        double[] lengths = IntStream.range(0, size())
                .boxed()
                .flatMapToDouble(node -> Arrays.stream(neighbours[node])
                        .mapToDouble(other -> centres.get(node).metresTo(centres.get(other))))
                .filter(metres -> metres > 0)
                .sorted()
                .toArray();
        return lengths.length == 0 ? 1 : Vectors.quantile(lengths, 0.5);
    }

    /**
     * Returns the same links with weights unitMetres / distance. A weight is at most 20, since two centres can all but
     * coincide, as those of a ring and of the area inside it do.
     */
    public Graph inverseDistance(List<Position> centres, double unitMetres) {
        double[][] inverse = new double[size()][];
        Arrays.setAll(
                inverse,
                node -> Arrays.stream(neighbours[node])
                        .mapToDouble(other ->
                                Math.min(20, unitMetres / centres.get(node).metresTo(centres.get(other))))
                        .toArray());
        return new Graph(neighbours, inverse);
    }

    /** Returns the CAR precision I + phi (D - W) times the values, as a new vector. */
    public double[] carPrecisionTimes(double phi, double[] values) {
        double[] product = values.clone();
        for (int node = 0; node < product.length; node++) {
            int[] own = neighbours[node];
            double[] strengths = weights[node];
            double sum = 0;
            for (int link = 0; link < own.length; link++) {
                sum += strengths[link] * (values[node] - values[own[link]]);
            }
            product[node] += phi * sum;
        }
        return product;
    }
}
