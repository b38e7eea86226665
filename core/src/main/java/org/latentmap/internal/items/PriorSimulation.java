package org.latentmap.internal.items;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/**
 * Draws the field from its prior, without the nugget, by sequential Gaussian simulation. The points are taken in max-min
 * order. The first are drawn exactly, and each later one given its nearest predecessors. Immutable and thread-safe.
 */
final class PriorSimulation {
    /**
     * Where the nugget is small, kriging magnifies any roughness that too few neighbours leave in a smooth field. So the
     * first points, which set the broad pattern, are drawn exactly, and the next have many neighbours.
     */
    private static final int EXACT_POINTS = 1000;

    private static final int COARSE_POINTS = 10_000;
    private static final int COARSE_NEIGHBOURS = 50;
    private static final int FINE_NEIGHBOURS = 16;

    /** Each point gets this share of the field's variance as noise, which keeps a smooth kernel's matrices well conditioned. */
    private static final double JITTER = 1e-5;

    private static final int TASK_POINTS = 1024;

    /** The distinct points, in the order of simulation. */
    private final double[][] ordered;

    /** Each of the given points' index into those. */
    private final int[] rankOf;

    private final int exactCount;

    /** By rank; empty for the points that are drawn exactly. */
    private final int[][] neighbours;

    /**
     * @param points in the units of an {@link ItemSpace.Frame}
     * @param aspect the length scale east over that north, by which distances are judged in choosing neighbours
     */
    PriorSimulation(List<double[]> points, double aspect) {
        List<Position> stretched = points.stream()
                .map(at -> new Position(at[0] / aspect, at[1], at[2] / Math.max(1, aspect)))
                .toList();
        Places places = Places.distinct(stretched);
        Map<Position, Integer> ranks = new HashMap<>();
        places.positions().forEach(position -> ranks.put(position, ranks.size()));
        rankOf = stretched.stream()
                .mapToInt(position -> requireNonNull(ranks.get(position)))
                .toArray();
        ordered = new double[places.size()][];
        for (int point = 0; point < rankOf.length; point++) {
            ordered[rankOf[point]] = points.get(point);
        }
        exactCount = Math.min(ordered.length, EXACT_POINTS);
        neighbours = new int[ordered.length][0];
        for (int rank = exactCount; rank < ordered.length; rank++) {
            Workers.stopIfCancelled();
            neighbours[rank] =
                    places.nearest(places.get(rank), rank < COARSE_POINTS ? COARSE_NEIGHBOURS : FINE_NEIGHBOURS, rank);
        }
    }

    /** Where a point comes in the max-min order. */
    int rank(int point) {
        return rankOf[point];
    }

    /** Does the work that all draws with this covariance share. */
    Weights weights(FieldCovariance covariance, Workers workers, IntConsumer progress) {
        double[][] rows = new double[ordered.length][];
        workers.run(
                (ordered.length - exactCount + TASK_POINTS - 1) / TASK_POINTS,
                task -> IntStream.range(exactCount + task * TASK_POINTS, ordered.length)
                        .limit(TASK_POINTS)
                        .forEach(rank -> rows[rank] = weightsAndSd(covariance, rank)),
                progress);
        return new Weights(cholesky(covariance, Arrays.copyOf(ordered, exactCount)), rows);
    }

    /** With the point itself last, the last row of the Cholesky factor is (L' weights, sd), where L is the part above it. */
    private double[] weightsAndSd(FieldCovariance covariance, int rank) {
        int last = neighbours[rank].length;
        double[][] points = new double[last + 1][];
        Arrays.setAll(points, i -> ordered[i < last ? neighbours[rank][i] : rank]);
        double[][] factor = cholesky(covariance, points);
        double[] row = factor[last];
        for (int i = last - 1; i >= 0; i--) {
            double weight = row[i] / factor[i][i];
            for (int j = 0; j < i; j++) {
                row[j] -= weight * factor[i][j];
            }
            row[i] = weight;
        }
        return row;
    }

    /** The rows of the Cholesky factor of the field at some points, each as far as the diagonal. */
    private static double[][] cholesky(FieldCovariance covariance, double[][] points) {
        double[][] rows = new double[points.length][];
        double[] inversePivots = new double[points.length];
        for (int i = 0; i < rows.length; i++) {
            double[] row = new double[i + 1];
            for (int j = 0; j < i; j++) {
                // The entry that is being found is still 0, so it adds nothing to the product.
                row[j] = (covariance.between(points[i], points[j]) - Vectors.dot(rows[j], row)) * inversePivots[j];
            }
            row[i] = Math.sqrt((1 + JITTER) * covariance.variance() - Vectors.dot(row, row));
            inversePivots[i] = 1 / row[i];
            rows[i] = row;
        }
        return rows;
    }

    /** The simulation for one covariance. */
    final class Weights {
        /** The rows of the Cholesky factor for the points that are drawn exactly, up to the diagonal. */
        private final double[][] factor;

        /** For each later point: the kriging weights of its neighbours, followed by its kriging sd. */
        private final double[][] rows;

        private Weights(double[][] factor, double[][] rows) {
            this.factor = factor;
            this.rows = rows;
        }

        /** A new array, with the field at the points in the order in which they were given. */
        double[] draw(RandomGenerator random) {
            double[] field = new double[ordered.length];
            double[] white = Vectors.gaussian(exactCount, random);
            for (int rank = 0; rank < exactCount; rank++) {
                field[rank] = Vectors.dot(factor[rank], white);
            }
            for (int rank = exactCount; rank < field.length; rank++) {
                int[] given = neighbours[rank];
                double[] row = rows[rank];
                double value = row[given.length] * random.nextGaussian();
                for (int j = 0; j < given.length; j++) {
                    value += row[j] * field[given[j]];
                }
                field[rank] = value;
            }
            return Vectors.select(field, rankOf);
        }
    }
}
