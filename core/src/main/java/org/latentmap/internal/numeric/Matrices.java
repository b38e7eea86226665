package org.latentmap.internal.numeric;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The factorisations that the project needs from EJML, with failure as an exception. */
public final class Matrices {
    private Matrices() {}

    /** Overwrites a positive definite matrix with its lower Cholesky factor. */
    public static void cholesky(DMatrixRMaj matrix) {
        if (!new CholeskyDecompositionInner_DDRM(true).decompose(matrix)) {
            throw new IllegalStateException("A matrix of order " + matrix.numRows + " is not positive definite.");
        }
    }

    /** All inner products of the vectors. */
    public static double[][] gram(double[][] vectors) {
        double[][] products = new double[vectors.length][vectors.length];
        for (int i = 0; i < vectors.length; i++) {
            for (int j = 0; j <= i; j++) {
                products[i][j] = Vectors.dot(vectors[i], vectors[j]);
                products[j][i] = products[i][j];
            }
        }
        return products;
    }

    /** Adds {@code weight * vector vector'}. */
    public static void addOuter(DMatrixRMaj matrix, double weight, double[] vector) {
        for (int k = 0; k < vector.length; k++) {
            for (int l = 0; l < vector.length; l++) {
                matrix.data[k * vector.length + l] += weight * vector[k] * vector[l];
            }
        }
    }

    /** The eigenvectors of a symmetric matrix, largest eigenvalue first, each scaled by its eigenvalue's root. */
    public static double[][] principalAxes(DMatrixRMaj symmetric, int count) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(symmetric.numRows, true, true);
        if (!eigen.decompose(symmetric.copy())) {
            throw new IllegalStateException("An eigendecomposition failed.");
        }
        return IntStream.range(0, symmetric.numRows)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> -eigen.getEigenvalue(index).real))
                .limit(count)
                .map(index -> {
                    double[] axis = Arrays.copyOf(eigen.getEigenVector(index).data, symmetric.numRows);
                    Vectors.scale(axis, Math.sqrt(Math.max(0, eigen.getEigenvalue(index).real)));
                    return axis;
                })
                .toArray(double[][]::new);
    }
}
