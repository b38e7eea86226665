package org.latentmap.internal.field;

import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/** An isotropic correlation function. */
public enum Kernel {
    /** exp(-d / range): correlation 0.37 at the range and 0.05 at three times the range. */
    EXPONENTIAL;

    /** Added to a diagonal of 1, so that places a rounding error apart leave the matrix positive definite. */
    public static final double JITTER = 1e-9;

    public double correlation(double metres, double rangeMetres) {
        return Math.exp(-metres / rangeMetres);
    }

    /** The lower Cholesky factor of the correlation matrix of the chosen places. */
    public DMatrixRMaj cholesky(Places places, int[] chosen, double rangeMetres) {
        DMatrixRMaj matrix = new DMatrixRMaj(chosen.length, chosen.length);
        for (int i = 0; i < chosen.length; i++) {
            Position here = places.get(chosen[i]);
            matrix.set(i, i, 1 + JITTER);
            for (int j = 0; j < i; j++) {
                double value = correlation(here.metresTo(places.get(chosen[j])), rangeMetres);
                matrix.set(i, j, value);
                matrix.set(j, i, value);
            }
        }
        Matrices.cholesky(matrix);
        return matrix;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
