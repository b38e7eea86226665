package org.latentmap.internal.items;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Decay;
import org.latentmap.internal.numeric.Matrices;

/**
 * An anisotropic field with a nugget, in the units of an {@link ItemSpace.Frame}. The squared exponential is
 * exp(-d² / 2), with d in length scales, as the paper has it.
 */
public record FieldCovariance(
        Kernel kernel, double variance, double nuggetVariance, double eastWeight, double northWeight) {
    /** From the logs of the sd, the nugget's sd, and the length scales east and north. */
    public static FieldCovariance of(Kernel kernel, double[] logs) {
        double variance = Math.exp(2 * logs[0]);
        return new FieldCovariance(
                kernel,
                variance,
                Math.exp(2 * logs[1]) + 1e-7 * variance,
                Math.exp(-2 * logs[2]),
                Math.exp(-2 * logs[3]));
    }

    /** Between two points, without the nugget. The Earth's curve gives them a small difference in height too. */
    public double between(double[] one, double[] other) {
        double east = one[0] - other[0];
        double north = one[1] - other[1];
        double up = one[2] - other[2];
        double squared = eastWeight * east * east
                + northWeight * north * north
                + (eastWeight < northWeight ? eastWeight : northWeight) * up * up;
        if (kernel == Kernel.GAUSSIAN) {
            return squared > 80 ? 0 : variance * Decay.of(0.5 * squared);
        }
        return variance * kernel.correlation(Math.sqrt(squared), 1);
    }

    /** Overwrites {@code into}, which may be shorter than the others. */
    public void between(double[] one, double[][] others, double[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = between(one, others[i]);
        }
    }

    /** The lower Cholesky factor of the covariance of some items, nugget included. */
    public DMatrixRMaj factor(List<double[]> points) {
        DMatrixRMaj matrix = new DMatrixRMaj(points.size(), points.size());
        // EJML reads the upper triangle alone.
        for (int i = 0; i < points.size(); i++) {
            double[] here = points.get(i);
            matrix.data[i * matrix.numCols + i] = variance + nuggetVariance;
            for (int j = i + 1; j < matrix.numCols; j++) {
                matrix.data[i * matrix.numCols + j] = between(here, points.get(j));
            }
        }
        Matrices.cholesky(matrix);
        return matrix;
    }
}
