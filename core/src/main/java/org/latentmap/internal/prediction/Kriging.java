package org.latentmap.internal.prediction;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;

/**
 * Simple kriging of a unit-variance field at one range, for a block of targets at once.
 *
 * @param weights by place, then target
 * @param sd the field's sd at each target given its values at the places
 */
record Kriging(float[][] weights, double[] sd) {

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
            for (int j = 0; j < i; j++) {
                Vectors.addScaled(row, -factor.get(i, j), solved[j]);
            }
            Vectors.scale(row, 1 / factor.get(i, i));
            for (int t = 0; t < targets; t++) {
                sd[t] += row[t] * row[t];
            }
        }
        Arrays.setAll(sd, t -> Math.sqrt(Math.max(0, 1 - sd[t])));

        float[][] weights = new float[chosen.length][targets];
        for (int i = chosen.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < chosen.length; j++) {
                Vectors.addScaled(solved[i], -factor.get(j, i), solved[j]);
            }
            Vectors.scale(solved[i], 1 / factor.get(i, i));
            for (int t = 0; t < targets; t++) {
                weights[i][t] = (float) solved[i][t];
            }
        }
        return new Kriging(weights, sd);
    }

    /** Overwrites the start of {@code means} with each target's kriged value. */
    void interpolate(float[] values, int[] chosen, float[] means) {
        int targets = sd.length;
        Arrays.fill(means, 0, targets, 0);
        for (int i = 0; i < chosen.length; i++) {
            float value = values[chosen[i]];
            float[] row = weights[i];
            for (int t = 0; t < targets; t++) {
                means[t] += value * row[t];
            }
        }
    }
}
