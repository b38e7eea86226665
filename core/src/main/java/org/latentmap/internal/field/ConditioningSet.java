package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Combination;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Points;
import org.latentmap.internal.space.Position;

/**
 * Picks the few places that say most about some targets. The very nearest often repeat each other, above all in clustered
 * surveys, so places are taken from a wider pool one at a time, each the one that lowers the targets' conditional
 * variances most. A pivoted Cholesky factorisation keeps those up to date.
 */
public final class ConditioningSet {
    private final Kernel kernel;
    private final double rangeMetres;
    private final int[] pool;

    private final Places places;
    private final Points points;

    // Both are conditional on the places taken so far, and have one entry per member of the pool.
    private final double[] variance;
    private final double[][] withTargets;

    private final double[][] columns;
    private final double[] gains;

    private ConditioningSet(
            Places places, Kernel kernel, double rangeMetres, List<Position> targets, int[] pool, int count) {
        this.places = places;
        points = Points.of(Arrays.stream(pool).mapToObj(places::get).toList());
        columns = new double[count][];
        gains = new double[pool.length];
        this.kernel = kernel;
        this.rangeMetres = rangeMetres;
        this.pool = pool;
        variance = new double[pool.length];
        Arrays.fill(variance, 1 + kernel.jitter());
        withTargets = targets.stream().map(this::correlations).toArray(double[][]::new);
    }

    /** The first {@code required} members of the pool, and the best {@code further} of the rest. */
    public static int[] choose(
            Places places,
            Kernel kernel,
            double rangeMetres,
            List<Position> targets,
            int[] pool,
            int required,
            int further) {
        if (pool.length <= required + further) {
            return pool;
        }
        int[] taken = new int[required + further];
        ConditioningSet set = new ConditioningSet(places, kernel, rangeMetres, targets, pool, taken.length);
        for (int i = 0; i < taken.length; i++) {
            taken[i] = set.take(i < required ? i : set.best(), i);
        }
        return taken;
    }

    private int best() {
        Arrays.fill(gains, 0);
        for (double[] covariances : withTargets) {
            Vectors.addSquares(gains, covariances);
        }
        int best = 0;
        double greatest = -1;
        for (int i = 0; i < pool.length; i++) {
            if (variance[i] > 0 && gains[i] > greatest * variance[i]) {
                greatest = gains[i] / variance[i];
                best = i;
            }
        }
        return best;
    }

    /** Returns the member's place. */
    private int take(int member, int earlier) {
        double[] column = correlations(places.get(pool[member]));
        double[] weights = new double[earlier];
        for (int i = 0; i < earlier; i++) {
            weights[i] = -columns[i][member];
        }
        Combination.add(column, weights, columns);
        double sd = Math.sqrt(variance[member]);
        Vectors.scale(column, 1 / sd);
        for (double[] covariances : withTargets) {
            Vectors.addScaled(covariances, -covariances[member] / sd, column);
        }
        for (int i = 0; i < pool.length; i++) {
            variance[i] -= column[i] * column[i];
        }
        variance[member] = 0;
        columns[earlier] = column;
        return pool[member];
    }

    private double[] correlations(Position with) {
        double[] values = points.metresTo(with);
        kernel.correlations(values, rangeMetres, values);
        return values;
    }
}
