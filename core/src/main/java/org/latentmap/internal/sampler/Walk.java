package org.latentmap.internal.sampler;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * Random-walk Metropolis in a few dimensions, for densities whose gradient is dear. Its shape and size are learnt during
 * warm-up. Steps are never near zero in length, which wastes fewer evaluations than normal ones do.
 */
public final class Walk {
    private static final double TARGET_ACCEPTANCE = 0.3;
    private static final double FIRST_STEP = 0.3;

    private final double[] mean;
    private final DMatrixRMaj covariance;
    private DMatrixRMaj shape;
    private double logSize = Math.log(2);
    private int learnt;

    public Walk(int dimension) {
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
        double[] proposal = new double[position.length];
        for (int step = 0; step < steps; step++) {
            double[] direction = Vectors.gaussian(position.length, random);
            Vectors.scale(
                    direction,
                    Math.exp(logSize) * random.nextDouble(0.6, 1.4) / Math.sqrt(Vectors.dot(direction, direction)));
            for (int i = 0; i < position.length; i++) {
                proposal[i] = position[i];
                for (int j = 0; j <= i; j++) {
                    proposal[i] += shape.get(i, j) * direction[j];
                }
            }
            double proposed = logDensity.applyAsDouble(proposal);
            boolean accepted = proposed - current > -random.nextExponential();
            if (accepted) {
                System.arraycopy(proposal, 0, position, 0, position.length);
                current = proposed;
            }
            if (adapting) {
                logSize += ((accepted ? 1 : 0) - TARGET_ACCEPTANCE) / Math.sqrt(steps * (learnt + 4.0));
            }
        }
        if (adapting) {
            learn(position);
        }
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
    }
}
