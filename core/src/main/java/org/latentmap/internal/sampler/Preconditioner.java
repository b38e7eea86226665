package org.latentmap.internal.sampler;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Workers;

/**
 * A linear change of variables that makes a correlated posterior of a few hundred dimensions about standard normal:
 * position = sum of white[i] axes[i]. The axes are orthogonal. Immutable.
 */
public record Preconditioner(double[][] axes) {
    private static final double DIFFERENCE = 1e-5;

    /** Caps the sd of every direction at 1, since the posterior may be flat at one point and steep elsewhere. */
    private static final double MIN_CURVATURE = 1;

    /** Adds minus the Hessian at a position, by differences of the gradient. */
    public static void addCurvature(Target target, double[] position, double weight, DMatrixRMaj sum) {
        int size = position.length;
        double[] here = new double[size];
        double[] there = new double[size];
        boolean inside = target.gradient(position, here);
        for (int i = 0; i < size && inside; i++) {
            Workers.stopIfCancelled();
            double[] moved = position.clone();
            moved[i] += DIFFERENCE;
            if (target.gradient(moved, there)) {
                for (int j = 0; j < size; j++) {
                    double half = 0.5 * weight * (here[j] - there[j]) / DIFFERENCE;
                    sum.add(i, j, half);
                    sum.add(j, i, half);
                }
            }
        }
    }

    public static Preconditioner of(DMatrixRMaj curvature) {
        int size = curvature.numRows;
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (!eigen.decompose(curvature.copy())) {
            throw new IllegalStateException("An eigendecomposition failed.");
        }
        double[][] axes = new double[size][];
        for (int i = 0; i < size; i++) {
            axes[i] = Arrays.copyOf(eigen.getEigenVector(i).data, size);
            Vectors.scale(axes[i], 1 / Math.sqrt(Math.max(MIN_CURVATURE, Math.abs(eigen.getEigenvalue(i).real))));
        }
        return new Preconditioner(axes);
    }

    public double[] toWhite(double[] position) {
        return Arrays.stream(axes)
                .mapToDouble(axis -> Vectors.dot(axis, position) / Vectors.dot(axis, axis))
                .toArray();
    }

    public void toPosition(double[] white, double[] position) {
        Arrays.fill(position, 0);
        for (int i = 0; i < axes.length; i++) {
            Vectors.addScaled(position, white[i], axes[i]);
        }
    }

    /** The target as a function of the white coordinates. */
    public Target applyTo(Target target) {
        double[] position = new double[axes.length];
        double[] slope = new double[axes.length];
        return new Target() {
            @Override
            public int dimension() {
                return axes.length;
            }

            @Override
            public double logDensity(double[] white, double[] gradient) {
                toPosition(white, position);
                double logDensity = target.logDensity(position, slope);
                Arrays.setAll(gradient, i -> Vectors.dot(axes[i], slope));
                return logDensity;
            }

            @Override
            public boolean gradient(double[] white, double[] gradient) {
                return Double.isFinite(logDensity(white, gradient));
            }
        };
    }
}
