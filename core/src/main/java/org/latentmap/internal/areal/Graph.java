package org.latentmap.internal.areal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Position;

/**
 * Who neighbours whom, and how strongly. It is symmetric.
 *
 * @param weights as the neighbours
 */
public record Graph(int[][] neighbours, double[][] weights) {
    /** With weight 1 for every link. */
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

    public double degree(int node) {
        return Vectors.sum(weights[node]);
    }

    /** The links among some nodes, which are given in increasing order. */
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

    /** The median distance between neighbours; 1 if there are none. */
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

    /** With weights 1 / d, where d is in this unit. Centres that all but coincide, as a ring's and its core's do, get 20. */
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

    /** A new vector: (I + phi (D - W)) times the values. */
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
