package org.latentmap.internal.panel;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;

/** Shortens rows of which only the inner products matter, so that their length does not grow with the number of regions. */
final class InnerProducts {
    private InnerProducts() {}

    /** The rows of the Cholesky factor of their inner products if those are shorter, and otherwise the same array. */
    static double[][] shortened(double[][] rows) {
        if (rows[0].length <= rows.length) {
            return rows;
        }
        DMatrixRMaj gram = new DMatrixRMaj(Matrices.gram(rows));
        IntStream.range(0, rows.length).forEach(i -> gram.add(i, i, 1e-10 * (1 + gram.get(i, i))));
        Matrices.cholesky(gram);
        return Matrices.rows(gram);
    }
}
