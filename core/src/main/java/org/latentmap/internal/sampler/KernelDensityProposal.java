package org.latentmap.internal.sampler;

import java.util.List;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.numeric.Decay;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * A kernel density estimate of the points that a chain has visited, as an independence proposal. Each point has a narrow
 * normal kernel, and a wide one that reaches what the chain has not seen yet. Immutable.
 */
final class KernelDensityProposal {
    // The two kernels' sds, as multiples of the sd of the visited points.
    private static final double NARROW = 0.4;
    private static final double WIDE = 1.2;

    private static final double WIDE_SHARE = 0.25;

    private final DMatrixRMaj shape;
    private final List<double[]> white;

    /** The shape is the lower Cholesky factor of about the visits' covariance. */
    KernelDensityProposal(List<double[]> visits, DMatrixRMaj shape) {
        this.shape = shape;
        white = visits.stream().map(visit -> Matrices.whitened(shape, visit)).toList();
    }

    double[] draw(RandomGenerator random) {
        double[] point = white.get(random.nextInt(white.size())).clone();
        Vectors.addScaled(
                point, random.nextDouble() < WIDE_SHARE ? WIDE : NARROW, Vectors.gaussian(point.length, random));
        return CommonOps_DDRM.mult(shape, DMatrixRMaj.wrap(point.length, 1, point), null).data;
    }

    /** Up to a constant. */
    double logDensity(double[] point) {
        double[] own = Matrices.whitened(shape, point);
        double narrow = 0;
        double wide = 0;
        for (double[] visit : white) {
            double squares = 0;
            for (int i = 0; i < own.length; i++) {
                squares += (own[i] - visit[i]) * (own[i] - visit[i]);
            }
            narrow += Decay.of(squares / (2 * NARROW * NARROW));
            wide += Decay.of(squares / (2 * WIDE * WIDE));
        }
        return Math.log((1 - WIDE_SHARE) * narrow + WIDE_SHARE * wide * Math.pow(NARROW / WIDE, own.length));
    }
}
