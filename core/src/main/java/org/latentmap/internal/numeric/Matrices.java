package org.latentmap.internal.numeric;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The factorisations that the project needs, with failure as an exception. All but the hottest loops are EJML's. */
public final class Matrices {
    /** From so many vectors on, solving for all of them at once is quicker than solving for each. */
    private static final int MANY_VECTORS = 8;

    private Matrices() {}

    /** A new array with each row's entry in this column. */
    public static double[] column(double[][] rows, int column) {
        return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
    }

    /** Overwrites a positive definite matrix with its lower Cholesky factor. */
    public static void cholesky(DMatrixRMaj matrix) {
        int order = matrix.numRows;
        double[] entries = matrix.data;
        for (int column = 0; column < order; column++) {
            double pivot = remainder(entries, order, column, column);
            if (pivot <= 0) {
                throw new IllegalStateException("A matrix of order " + order + " is not positive definite.");
            }
            int diagonal = column * order + column;
            entries[diagonal] = Math.sqrt(pivot);
            double scale = 1 / entries[diagonal];
            int row = column + 1;
            for (; row + 4 <= order; row += 4) {
                factorFour(entries, order, row, column, scale);
            }
            for (; row < order; row++) {
                entries[row * order + column] = remainder(entries, order, row, column) * scale;
            }
            Arrays.fill(entries, diagonal + 1, (column + 1) * order, 0);
        }
    }

    /** The matrix's entry, from its upper triangle, less what the factor's earlier columns account for. */
    private static double remainder(double[] entries, int order, int row, int column) {
        double rest = entries[column * order + row];
        for (int k = 0; k < column; k++) {
            rest -= entries[column * order + k] * entries[row * order + k];
        }
        return rest;
    }

    /** Finds the factor's entries in four rows at once. One sum alone would wait for each subtraction in turn. */
    private static void factorFour(double[] entries, int order, int row, int column, double scale) {
        int own = column * order;
        int first = row * order;
        int second = first + order;
        int third = second + order;
        int fourth = third + order;
        double a = entries[own + row];
        double b = entries[own + row + 1];
        double c = entries[own + row + 2];
        double d = entries[own + row + 3];
        for (int k = 0; k < column; k++) {
            double shared = entries[own + k];
            a -= shared * entries[first + k];
            b -= shared * entries[second + k];
            c -= shared * entries[third + k];
            d -= shared * entries[fourth + k];
        }
        entries[first + column] = a * scale;
        entries[second + column] = b * scale;
        entries[third + column] = c * scale;
        entries[fourth + column] = d * scale;
    }

    /** The log determinant of L L'. */
    public static double logDeterminant(DMatrixRMaj factor) {
        double sum = 0;
        for (int i = 0; i < factor.numRows; i++) {
            sum += Math.log(factor.get(i, i));
        }
        return 2 * sum;
    }

    /** A new vector: the inverse of a lower triangular factor times the values. */
    public static double[] whitened(DMatrixRMaj factor, double[] values) {
        double[] white = values.clone();
        TriangularSolver_DDRM.solveL(factor.data, white, white.length);
        return white;
    }

    /** A new vector: the inverse of L L' times the values. */
    public static double[] solved(DMatrixRMaj factor, double[] values) {
        double[] solution = whitened(factor, values);
        TriangularSolver_DDRM.solveTranL(factor.data, solution, solution.length);
        return solution;
    }

    /** Does what {@link #solved} does, for each of several vectors. */
    public static double[][] solvedEach(DMatrixRMaj factor, double[][] vectors) {
        if (vectors.length < MANY_VECTORS) {
            return Arrays.stream(vectors).map(vector -> solved(factor, vector)).toArray(double[][]::new);
        }
        double[][] rows = transposed(vectors);
        for (int i = 0; i < rows.length; i++) {
            for (int k = 0; k < i; k++) {
                Vectors.addScaled(rows[i], -factor.unsafe_get(i, k), rows[k]);
            }
            divide(rows[i], factor.get(i, i));
        }
        for (int i = rows.length - 1; i >= 0; i--) {
            for (int k = i + 1; k < rows.length; k++) {
                Vectors.addScaled(rows[i], -factor.unsafe_get(k, i), rows[k]);
            }
            divide(rows[i], factor.get(i, i));
        }
        return transposed(rows);
    }

    private static void divide(double[] values, double divisor) {
        for (int i = 0; i < values.length; i++) {
            values[i] /= divisor;
        }
    }

    /**
     * Draws from N(P⁻¹b, P⁻¹), whose density is proportional to exp(b'x - x'Px / 2). P is the precision, which is
     * overwritten, and b is {@code linear}.
     */
    public static double[] drawNormal(DMatrixRMaj precision, double[] linear, RandomGenerator random) {
        cholesky(precision);
        double[] draw = whitened(precision, linear);
        Vectors.addScaled(draw, 1, Vectors.gaussian(draw.length, random));
        TriangularSolver_DDRM.solveTranL(precision.data, draw, draw.length);
        return draw;
    }

    /** Overwrites the rows of a matrix with the inverse of a lower triangular factor times it. */
    public static void whitenRows(DMatrixRMaj factor, double[][] rows) {
        for (int i = 0; i < rows.length; i++) {
            double[] weights = Arrays.copyOfRange(factor.data, i * factor.numCols, i * factor.numCols + i);
            Vectors.scale(weights, -1);
            Combination.add(rows[i], weights, rows);
            Vectors.scale(rows[i], 1 / factor.get(i, i));
        }
    }

    /** A copy of the matrix's rows. */
    public static double[][] rows(DMatrixRMaj matrix) {
        return IntStream.range(0, matrix.numRows)
                .mapToObj(i -> Arrays.copyOfRange(matrix.data, i * matrix.numCols, (i + 1) * matrix.numCols))
                .toArray(double[][]::new);
    }

    /** The same as {@code new double[rows][columns]}, which HotSpot does not compile inline and is slow for small sizes. */
    public static double[][] zeros(int rows, int columns) {
        double[][] zeros = new double[rows][];
        for (int i = 0; i < rows; i++) {
            zeros[i] = new double[columns];
        }
        return zeros;
    }

    public static double[][] identity(int size) {
        return rows(CommonOps_DDRM.identity(size));
    }

    public static double[][] transposed(double[][] rows) {
        double[][] columns = zeros(rows[0].length, rows.length);
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                columns[j][i] = rows[i][j];
            }
        }
        return columns;
    }

    /** The Gram matrix, whose entry [i][j] is the inner product of vectors i and j. */
    public static double[][] gram(double[][] vectors) {
        double[][] products = zeros(vectors.length, vectors.length);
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
