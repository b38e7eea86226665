package org.latentmap.internal.areal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;

/** The Cholesky factor of a I + b D - c W, for a graph with weights W and degrees D. Serves one thread. */
public final class SparseFactor {
    private final int[] order;
    private final double[] degrees;
    /** The upper triangle, each column ending with its diagonal. */
    private final DMatrixSparseCSC matrix;

    private final double[] weights;
    private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    private double[] factored = {};

    /** The order is that of {@link Dissection}. */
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

    /** Costs nothing if the coefficients are those of the last call. */
    public SparseFactor factor(double ofIdentity, double ofDegrees, double ofWeights) {
        double[] wanted = {ofIdentity, ofDegrees, ofWeights};
        if (!Arrays.equals(wanted, factored)) {
            for (int entry = 0; entry < weights.length; entry++) {
                matrix.nz_values[entry] = -ofWeights * weights[entry];
            }
            for (int column = 0; column < order.length; column++) {
                matrix.nz_values[matrix.col_idx[column + 1] - 1] = ofIdentity + ofDegrees * degrees[column];
            }
            if (!cholesky.decompose(matrix)) {
                throw new IllegalStateException("A CAR precision is not positive definite.");
            }
            cholesky.setStructureLocked(true);
            factored = wanted;
        }
        return this;
    }

    public double logDeterminant() {
        DMatrixSparseCSC lower = cholesky.getL();
        LogProduct product = new LogProduct();
        for (int column = 0; column < order.length; column++) {
            product.times(lower.nz_values[lower.col_idx[column]]);
        }
        return 2 * product.log();
    }

    /** A new vector, in the order of elimination, whose squares sum to values' inverse values. */
    public double[] forward(double[] values) {
        double[] half = Vectors.select(values, order);
        TriangularSolver_DSCC.solveL(cholesky.getL(), half);
        return half;
    }

    /** After {@link #forward} it completes a solve. White noise becomes a draw with this precision. The argument is destroyed. */
    public double[] back(double[] half) {
        TriangularSolver_DSCC.solveTranL(cholesky.getL(), half);
        double[] values = new double[half.length];
        for (int i = 0; i < half.length; i++) {
            values[order[i]] = half[i];
        }
        return values;
    }

    /** The normal with this precision, node by node from the last eliminated. */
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
