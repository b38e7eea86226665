package org.latentmap.internal.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/**
 * Picks the few places that say most about some targets. The very nearest often repeat each other, above all in clustered
 * surveys, so places are taken from a wider pool one at a time, each the one that lowers the targets' conditional
 * variances most. A pivoted Cholesky factorisation keeps those up to date.
 */
public final class ConditioningSet {
    private final Places places;
    private final Kernel kernel;
    private final double rangeMetres;
    private final int[] pool;

    // Both are conditional on the places taken so far, and have one entry per member of the pool.
    private final double[] variance;
    private final double[][] withTargets;

    private final List<double[]> columns = new ArrayList<>();
    private final IntStream.Builder taken = IntStream.builder();

    private ConditioningSet(Places places, Kernel kernel, double rangeMetres, List<Position> targets, int[] pool) {
        this.places = places;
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
        ConditioningSet set = new ConditioningSet(places, kernel, rangeMetres, targets, pool);
        for (int i = 0; i < required + further; i++) {
            set.take(i < required ? i : set.best());
        }
        return set.taken.build().toArray();
    }

    private int best() {
        int best = 0;
        double greatest = -1;
        for (int i = 0; i < pool.length; i++) {
            double squares = 0;
            for (double[] covariances : withTargets) {
                squares += covariances[i] * covariances[i];
            }
            if (variance[i] > 0 && squares / variance[i] > greatest) {
                greatest = squares / variance[i];
                best = i;
            }
        }
        return best;
    }

    private void take(int member) {
        taken.add(pool[member]);
        double[] column = correlations(places.get(pool[member]));
        for (double[] earlier : columns) {
            Vectors.addScaled(column, -earlier[member], earlier);
        }
        double sd = Math.sqrt(variance[member]);
        Vectors.scale(column, 1 / sd);
        for (double[] covariances : withTargets) {
            Vectors.addScaled(covariances, -covariances[member] / sd, column);
        }
        for (int i = 0; i < pool.length; i++) {
            variance[i] -= column[i] * column[i];
        }
        variance[member] = 0;
        columns.add(column);
    }

    private double[] correlations(Position with) {
        double[] values = new double[pool.length];
        for (int i = 0; i < pool.length; i++) {
            values[i] = kernel.correlation(with.metresTo(places.get(pool[i])), rangeMetres);
        }
        return values;
    }
}
