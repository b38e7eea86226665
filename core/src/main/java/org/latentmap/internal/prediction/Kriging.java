package org.latentmap.internal.prediction;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Combination;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;

/**
 * Simple kriging of a unit-variance field at one range, for a block of targets at once. With L the Cholesky factor of the
 * places' correlations and k a target's, its mean is (L^-1 k)' (L^-1 values). Written so, each target and each draw
 * needs one triangular solve. The usual weights would need two for each target, and there are more targets than draws.
 *
 * @param whitened L^-1 k, by place and then target
 * @param sd the field's sd at each target given its values at the places
 */
record Kriging(DMatrixRMaj factor, float[][] whitened, double[] sd) {

    /** Solves for the chosen places. The distances in {@code metres} are by chosen place, then target. */
    static Kriging of(Kernel kernel, double rangeMetres, Places places, int[] chosen, double[][] metres) {
        DMatrixRMaj factor = kernel.cholesky(places, chosen, rangeMetres);
        int targets = metres[0].length;
        double[][] solved = new double[chosen.length][targets];
        for (int i = 0; i < chosen.length; i++) {
            kernel.correlations(metres[i], rangeMetres, solved[i]);
        }
        Matrices.whitenRows(factor, solved);
        double[] sd = new double[targets];
        for (double[] row : solved) {
            Vectors.addSquares(sd, row);
        }
        Arrays.setAll(sd, t -> Math.sqrt(Math.max(0, 1 - sd[t])));
        return new Kriging(factor, Arrays.stream(solved).map(Vectors::toFloats).toArray(float[][]::new), sd);
    }

    /** Overwrites the start of {@code means} with each target's kriged value. */
    void interpolate(float[] values, int[] chosen, float[] means) {
        double[] white = new double[chosen.length];
        for (int i = 0; i < white.length; i++) {
            white[i] = values[chosen[i]];
        }
        TriangularSolver_DDRM.solveL(factor.data, white, chosen.length);
        Arrays.fill(means, 0, sd.length, 0);
        Combination.add(means, white, whitened);
    }
}
