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
 * Random-walk Metropolis in a few dimensions, for densities whose gradient is costly. The proposal's covariance and size are
 * learnt during warm-up and fixed afterwards. Steps are never near zero in length, which wastes fewer evaluations than
 * normal ones do.
 */
public final class AdaptiveMetropolis {
    private static final double TARGET_ACCEPTANCE = 0.3;
    private static final double FIRST_STEP = 0.3;

    private static final int MIN_VISITS = 30;
    private static final int MAX_VISITS = 200;

    private final List<double[]> visits = new ArrayList<>();
    private @Nullable KernelDensityProposal density;
    private final boolean independenceSteps;
    private final double[] mean;
    private final DMatrixRMaj covariance;
    private DMatrixRMaj shape;
    private double logSize = Math.log(2);
    private int learnt;

    public AdaptiveMetropolis(int dimension) {
        this(dimension, false);
    }

    /**
     * Every other step is an independence proposal from a {@link KernelDensityProposal} of the warm-up. That can cross
     * between modes, and is wasted if there is only one.
     */
    public static AdaptiveMetropolis withIndependenceSteps(int dimension) {
        return new AdaptiveMetropolis(dimension, true);
    }

    private AdaptiveMetropolis(int dimension, boolean independenceSteps) {
        this.independenceSteps = independenceSteps;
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
        // The order of the two kinds of step is as likely as its reverse, so that the move is reversible as a whole.
        int independentAt = independenceSteps ? random.nextInt(2) : -1;
        for (int step = 0; step < steps; step++) {
            KernelDensityProposal independent = step % 2 == independentAt ? density : null;
            double[] proposal = independent == null ? stepFrom(position, random) : independent.draw(random);
            double proposed = logDensity.applyAsDouble(proposal);
            double correction =
                    independent == null ? 0 : independent.logDensity(position) - independent.logDensity(proposal);
            boolean accepted = proposed - current + correction > -random.nextExponential();
            if (accepted) {
                System.arraycopy(proposal, 0, position, 0, position.length);
                current = proposed;
            }
            if (adapting && independent == null) {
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

    /** Updates the running mean and covariance. Later positions weigh more, so that the starting point is forgotten. */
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
        if (independenceSteps) {
            remember(position);
        }
    }

    /**
     * Adds a point to the density estimate. Every fourth call drops the oldest, so that the starting point is
     * forgotten.
     */
    private void remember(double[] position) {
        visits.add(position.clone());
        if (learnt % 4 == 0 || visits.size() > MAX_VISITS) {
            visits.remove(0);
        }
        estimateDensity();
    }

    private void estimateDensity() {
        density = visits.size() < MIN_VISITS ? null : new KernelDensityProposal(visits, shape);
    }

    public void persist(StateCodec codec) {
        codec.rows(mean, covariance.data, shape.data);
        logSize = codec.number(logSize);
        learnt = codec.count(learnt);
        codec.rows(visits, mean.length);
        estimateDensity();
    }
}
