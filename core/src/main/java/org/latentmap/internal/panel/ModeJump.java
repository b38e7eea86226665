package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;

/**
 * A Metropolis jump between the modes that the pilots found. It draws an ordered pair of their centres (a, b) uniformly,
 * and proposes b + D (x - a). D negates the free loadings of each factor that runs in opposite directions at a and b. The
 * pair (b, a) undoes the move, and volumes are kept, so it is accepted by the ratio of the densities.
 *
 * <p>{@link MirrorStep} needs no pilot to have seen the other mode, but changes one factor alone. This step also moves
 * whatever else differs between the modes, as the other factors' loadings do when the factors are persistent.
 *
 * @param centres the mean position in each mode
 * @param freeLoadings by factor, where its free loadings lie in a position
 */
record ModeJump(List<double[]> centres, int[][] freeLoadings) {
    static final ModeJump NONE = new ModeJump(List.of(), new int[0][]);

    /** Moves the position in place. With fewer than two modes it does nothing. */
    void update(Target posterior, double[] position, RandomGenerator random) {
        if (centres.size() < 2) {
            return;
        }
        int from = random.nextInt(centres.size());
        int to = (from + random.nextInt(1, centres.size())) % centres.size();
        double[] proposal = carried(position, centres.get(from), centres.get(to));
        double[] unused = new double[position.length];
        if (posterior.logDensity(proposal, unused) - posterior.logDensity(position, unused)
                > -random.nextExponential()) {
            System.arraycopy(proposal, 0, position, 0, position.length);
        }
    }

    private double[] carried(double[] position, double[] from, double[] to) {
        double[] moved = position.clone();
        Vectors.addScaled(moved, -1, from);
        for (int[] coordinates : freeLoadings) {
            if (Vectors.dot(Vectors.select(from, coordinates), Vectors.select(to, coordinates)) < 0) {
                Arrays.stream(coordinates).forEach(at -> moved[at] = -moved[at]);
            }
        }
        Vectors.addScaled(moved, 1, to);
        return moved;
    }
}
