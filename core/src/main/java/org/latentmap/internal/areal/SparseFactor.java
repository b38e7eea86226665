package org.latentmap.internal.areal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;

/**
 * The sparse Cholesky factor L of a CAR precision Q = a I + b D - c W, where W holds a {@link Graph}'s weights and D
 * their row sums. Call {@link #factor} first, and again whenever a, b or c changes. Not thread-safe.
 */
public final class SparseFactor {
    private final int[] order;
    private final double[] degrees;
    /** The upper triangle of Q in the order of elimination. Each column ends with its diagonal entry. */
    private final DMatrixSparseCSC matrix;

    private final double[] weights;
    private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    private double[] factored = {};

    /** Prepares to factor with the nodes in this order of elimination, which {@link Dissection} gives. */
    public SparseFactor(Graph graph, int[] order) {
        this.order = order;
        int size = order.length;
        int[] rank = Vectors.order(size, i -> order[i]);
        degrees = Arrays.stream(order).mapToDouble(graph::degree).toArray();
        weights = new double
                [size
                        + Arrays.stream(graph.neighbours())
                                        .mapToInt(own -> own.length)
                                        .sum()
                                / 2];
        matrix = new DMatrixSparseCSC(size, size, weights.length);
        for (int column = 0; column < size; column++) {
            int[] own = graph.neighbours()[order[column]];
            for (int link : Vectors.order(own.length, each -> rank[own[each]])) {
                if (rank[own[link]] < column) {
                    weights[matrix.nz_length] = graph.weights()[order[column]][link];
                    matrix.nz_rows[matrix.nz_length++] = rank[own[link]];
                }
            }
            matrix.nz_rows[matrix.nz_length++] = column;
            matrix.col_idx[column + 1] = matrix.nz_length;
        }
    }

    /**
     * Factors Q with these values of a, b and c, and returns this object. It does no work if they are those of the last
     * call.
     */
    public SparseFactor factor(double ofIdentity, double ofDegrees, double ofWeights) {
        double[] wanted = {ofIdentity, ofDegrees, ofWeights};
        if (!Arrays.equals(wanted, factored)) {
            decompose(node -> ofIdentity, ofDegrees, ofWeights);
            factored = wanted;
        }
        return this;
    }

    /** Factors Q with a value of a for each node, and returns this object. */
    public SparseFactor factor(double[] ofIdentity, double ofDegrees, double ofWeights) {
        decompose(node -> ofIdentity[node], ofDegrees, ofWeights);
        factored = new double[0];
        return this;
    }

    private void decompose(IntToDoubleFunction ofIdentity, double ofDegrees, double ofWeights) {
        for (int entry = 0; entry < weights.length; entry++) {
            matrix.nz_values[entry] = -ofWeights * weights[entry];
        }
        for (int column = 0; column < order.length; column++) {
            matrix.nz_values[matrix.col_idx[column + 1] - 1] =
                    ofIdentity.applyAsDouble(order[column]) + ofDegrees * degrees[column];
        }
        if (!cholesky.decompose(matrix)) {
            throw new IllegalStateException("A CAR precision is not positive definite.");
        }
        cholesky.setStructureLocked(true);
    }

    /**
     * The diagonal of Z = Q⁻¹, in the graph's own order. Takahashi's recursion finds Z wherever L has an entry, from the
     * last column to the first, and needs none of the rest: for i ≥ j, Z[i, j] = (δ[i, j] / L[j, j] - Σ L[k, j] Z[i, k]) /
     * L[j, j], summed over k > j.
     */
    public double[] inverseDiagonal() {
        DMatrixSparseCSC lower = cholesky.getL();
        int[] starts = lower.col_idx;
        double[] inverse = new double[starts[order.length]];
        double[] diagonal = new double[order.length];
        // By row: its entry in the column at hand. A value from a later column lies beyond that column's end.
        int[] entryOf = new int[order.length];
        Arrays.fill(entryOf, Integer.MAX_VALUE);
        for (int column = order.length - 1; column >= 0; column--) {
            int start = starts[column];
            int end = starts[column + 1];
            for (int entry = start + 1; entry < end; entry++) {
                entryOf[lower.nz_rows[entry]] = entry;
            }
            for (int entry = start + 1; entry < end; entry++) {
                int k = lower.nz_rows[entry];
                inverse[entry] -= lower.nz_values[entry] * inverse[starts[k]];
                for (int known = starts[k] + 1; known < starts[k + 1]; known++) {
                    int other = entryOf[lower.nz_rows[known]];
                    if (other < end) {
                        inverse[other] -= lower.nz_values[entry] * inverse[known];
                        inverse[entry] -= lower.nz_values[other] * inverse[known];
                    }
                }
            }
            double pivot = lower.nz_values[start];
            double own = 1 / pivot;
            for (int entry = start + 1; entry < end; entry++) {
                inverse[entry] /= pivot;
                own -= lower.nz_values[entry] * inverse[entry];
            }
            inverse[start] = own / pivot;
            diagonal[order[column]] = inverse[start];
        }
        return diagonal;
    }

    /** The log determinant of Q. */
    public double logDeterminant() {
        DMatrixSparseCSC lower = cholesky.getL();
        LogProduct product = new LogProduct();
        for (int column = 0; column < order.length; column++) {
            product.times(lower.nz_values[lower.col_idx[column]]);
        }
        return 2 * product.log();
    }

    /** Returns L⁻¹ v for the values v, as a new vector in the order of elimination. Its sum of squares is v'Q⁻¹v. */
    public double[] forward(double[] values) {
        double[] half = Vectors.select(values, order);
        TriangularSolver_DSCC.solveL(cholesky.getL(), half);
        return half;
    }

    /**
     * Solves L'x = half, and returns x in the graph's own order. The argument is overwritten. So back(forward(v)) is
     * Q⁻¹v, and if the argument is standard normal, the result is a draw from N(0, Q⁻¹).
     */
    public double[] back(double[] half) {
        TriangularSolver_DSCC.solveTranL(cholesky.getL(), half);
        double[] values = new double[half.length];
        for (int i = 0; i < half.length; i++) {
            values[order[i]] = half[i];
        }
        return values;
    }

    /**
     * Writes N(0, Q⁻¹) as a sequence of conditional distributions, which starts at the node that is eliminated last.
     */
    public Conditionals conditionals() {
        DMatrixSparseCSC lower = cholesky.getL();
        int size = order.length;
        Conditionals result = new Conditionals(
                IntStream.range(0, size).map(i -> order[size - 1 - i]).toArray(),
                new int[size][],
                new double[size][],
                new double[size]);
        for (int column = 0; column < size; column++) {
            int start = lower.col_idx[column];
            int node = order[column];
            result.given()[node] = new int[lower.col_idx[column + 1] - start - 1];
            Arrays.setAll(result.given()[node], i -> order[lower.nz_rows[start + 1 + i]]);
            result.weights()[node] = Arrays.copyOfRange(lower.nz_values, start + 1, lower.col_idx[column + 1]);
            result.sd()[node] = 1 / lower.nz_values[start];
            Vectors.scale(result.weights()[node], -result.sd()[node]);
        }
        return result;
    }
}
