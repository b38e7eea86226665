package org.latentmap.internal.prediction;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;

/**
 * Simple kriging of a unit-variance field at one range, for a block of targets at once. With L the Cholesky factor of the
 * places' correlations and k a target's, its mean is (L^-1 k)' (L^-1 values). Draws are fewer than targets, so it is they
 * that take the second solve.
 *
 * @param whitened L^-1 k, by place and then target
 * @param sd the field's sd at each target given its values at the places
 */
record Kriging(DMatrixRMaj factor, float[][] whitened, double[] sd) {

    /** @param metres by chosen place, then target */
    static Kriging of(Kernel kernel, double rangeMetres, Places places, int[] chosen, double[][] metres) {
        DMatrixRMaj factor = kernel.cholesky(places, chosen, rangeMetres);
        int targets = metres[0].length;
        double[][] solved = new double[chosen.length][targets];
        double[] sd = new double[targets];
        for (int i = 0; i < chosen.length; i++) {
            double[] row = solved[i];
            for (int t = 0; t < targets; t++) {
                row[t] = kernel.correlation(metres[i][t], rangeMetres);
            }
            for (int j = 1; j < i; j += 2) {
                subtract(row, factor.get(i, j - 1), solved[j - 1], factor.get(i, j), solved[j]);
            }
            if (i % 2 == 1) {
                Vectors.addScaled(row, -factor.get(i, i - 1), solved[i - 1]);
            }
            Vectors.scale(row, 1 / factor.get(i, i));
            for (int t = 0; t < targets; t++) {
                sd[t] += row[t] * row[t];
            }
        }
        Arrays.setAll(sd, t -> Math.sqrt(Math.max(0, 1 - sd[t])));
        return new Kriging(factor, Arrays.stream(solved).map(Vectors::toFloats).toArray(float[][]::new), sd);
    }

    private static void subtract(double[] from, double a, double[] x, double b, double[] y) {
        for (int t = 0; t < from.length; t++) {
            from[t] -= a * x[t] + b * y[t];
        }
    }

    /** Overwrites the start of {@code means} with each target's kriged value. */
    void interpolate(float[] values, int[] chosen, float[] means) {
        double[] white = new double[chosen.length];
        Arrays.setAll(white, i -> values[chosen[i]]);
        TriangularSolver_DDRM.solveL(factor.data, white, chosen.length);
        int targets = sd.length;
        Arrays.fill(means, 0, targets, 0);
        for (int i = 0; i < chosen.length; i++) {
            float value = (float) white[i];
            float[] row = whitened[i];
            for (int t = 0; t < targets; t++) {
                means[t] += value * row[t];
            }
        }
    }
}
