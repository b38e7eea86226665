package org.latentmap.internal.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * Random-walk Metropolis in a few dimensions, for densities whose gradient is dear. Its shape and size are learnt during
 * warm-up. Steps are never near zero in length, which wastes fewer evaluations than normal ones do.
 */
public final class Walk {
    private static final double TARGET_ACCEPTANCE = 0.3;
    private static final double FIRST_STEP = 0.3;

    private static final int FEWEST_VISITS = 30;
    private static final int MOST_VISITS = 200;

    private final List<double[]> visits = new ArrayList<>();
    private @Nullable Visited visited;
    private final boolean leaps;
    private final double[] mean;
    private final DMatrixRMaj covariance;
    private DMatrixRMaj shape;
    private double logSize = Math.log(2);
    private int learnt;

    public Walk(int dimension) {
        this(dimension, false);
    }

    /** Every other step leaps to somewhere {@link Visited} in warm-up, which crosses between modes but is wasted on one. */
    public static Walk leaping(int dimension) {
        return new Walk(dimension, true);
    }

    private Walk(int dimension, boolean leaps) {
        this.leaps = leaps;
        mean = new double[dimension];
        shape = CommonOps_DDRM.identity(dimension);
        CommonOps_DDRM.scale(FIRST_STEP, shape);
        covariance = CommonOps_DDRM.identity(dimension);
        CommonOps_DDRM.scale(FIRST_STEP * FIRST_STEP, covariance);
    }

    /** Moves {@code position} in place. The density must not keep its argument. */
    public void move(
            double[] position,
            ToDoubleFunction<double[]> logDensity,
            int steps,
            boolean adapting,
            RandomGenerator random) {
        double current = logDensity.applyAsDouble(position);
        // The order of steps and leaps is as likely as its reverse, so that the move is reversible as a whole.
        int leapsAt = leaps ? random.nextInt(2) : -1;
        for (int step = 0; step < steps; step++) {
            Visited leap = step % 2 == leapsAt ? visited : null;
            double[] proposal = leap == null ? stepFrom(position, random) : leap.draw(random);
            double proposed = logDensity.applyAsDouble(proposal);
            double correction = leap == null ? 0 : leap.logDensity(position) - leap.logDensity(proposal);
            boolean accepted = proposed - current + correction > -random.nextExponential();
            if (accepted) {
                System.arraycopy(proposal, 0, position, 0, position.length);
                current = proposed;
            }
            if (adapting && leap == null) {
                logSize += ((accepted ? 1 : 0) - TARGET_ACCEPTANCE) / Math.sqrt(steps * (learnt + 4.0));
            }
        }
        if (adapting) {
            learn(position);
        }
    }

    private double[] stepFrom(double[] position, RandomGenerator random) {
        double[] direction = Vectors.gaussian(position.length, random);
        Vectors.scale(
                direction,
                Math.exp(logSize) * random.nextDouble(0.6, 1.4) / Math.sqrt(Vectors.dot(direction, direction)));
        double[] proposal = position.clone();
        for (int i = 0; i < position.length; i++) {
            for (int j = 0; j <= i; j++) {
                proposal[i] += shape.get(i, j) * direction[j];
            }
        }
        return proposal;
    }

    /** Later positions weigh more, so that the way in from the starting point is forgotten. */
    private void learn(double[] position) {
        double[] deviation = position.clone();
        Vectors.addScaled(deviation, -1, learnt == 0 ? position : mean);
        double weight = 3.0 / (++learnt + 30);
        Arrays.setAll(mean, i -> position[i] - (1 - weight) * deviation[i]);
        CommonOps_DDRM.scale(1 - weight, covariance);
        Matrices.addOuter(covariance, weight * (1 - weight), deviation);
        shape = covariance.copy();
        IntStream.range(0, mean.length).forEach(i -> shape.add(i, i, 1e-10));
        Matrices.cholesky(shape);
        if (leaps) {
            remember(position);
        }
    }

    /** The earliest quarter of the visits is dropped too. */
    private void remember(double[] position) {
        visits.add(position.clone());
        if (learnt % 4 == 0 || visits.size() > MOST_VISITS) {
            visits.remove(0);
        }
        visited = visits.size() < FEWEST_VISITS ? null : new Visited(visits, shape);
    }
}
