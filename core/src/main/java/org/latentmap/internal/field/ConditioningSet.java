package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Combination;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Points;
import org.latentmap.internal.space.Position;

/**
 * Chooses the few places from which to krige some targets.
 *
 * <p>The very nearest places often say the same thing as each other, above all in a clustered survey. So this picks
 * greedily from a wider pool. Each pick is the place p that most lowers the sum of the targets' variances, which falls
 * by the sum over targets t of cov(t, p)² / var(p). These moments are conditional on the earlier picks, and each pick
 * updates them by one step of a pivoted Cholesky factorisation.
 */
public final class ConditioningSet {
    private final Kernel kernel;
    private final double rangeMetres;
    private final int[] pool;

    private final Places places;
    private final Points points;

    // Each pool member's variance, and each target's covariance with each member, given the places taken so far.
    private final double[] variance;
    private final double[][] withTargets;

    /**
     * The columns of the Cholesky factor so far: one for each place taken, with an entry for each member of the pool.
     */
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

    /**
     * Returns the first {@code required} places of the pool, followed by the best {@code further} of the rest. A pool
     * with no more places than that is returned as it is.
     */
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

    /**
     * Conditions on one more member of the pool, after {@code earlier} others, and returns its index among the places.
     */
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
