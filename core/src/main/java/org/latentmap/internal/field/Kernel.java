package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.latentmap.internal.numeric.Decay;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.numeric.Whittle;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/** An isotropic correlation function of r = distance / range. */
public enum Kernel {
    /** exp(-r), which is Matérn 1/2: correlation 0.37 at the range and 0.05 at three times the range. */
    EXPONENTIAL(1e-9),
    /** r K1(r), with K1 the modified Bessel function: Whittle's Matérn of order 1. */
    MATERN1(1e-7),
    /** (1 + s) exp(-s), with s = sqrt(3) r. */
    MATERN32(1e-6),
    /** (1 + s + s² / 3) exp(-s), with s = sqrt(5) r. */
    MATERN52(1e-4),
    /** exp(-r²). */
    GAUSSIAN(1e-3),
    /** 1 - 1.5 r + 0.5 r³, and 0 beyond the range. */
    SPHERICAL(1e-9);

    /** From this many distances on, the vectorised exponential is quicker than one call for each. */
    private static final int WORTH_VECTORS = 64;

    private final double jitter;

    Kernel(double jitter) {
        this.jitter = jitter;
    }

    /**
     * A tiny variance that is added to the diagonal of a correlation matrix. A smoother kernel makes nearby places more
     * nearly collinear, and so needs more for the Cholesky factorisation to be stable.
     */
    public double jitter() {
        return jitter;
    }

    /**
     * How closely this kernel's interpolation nodes must lie in the log range, as a share of the exponential kernel's
     * spacing. The other kernels need closer nodes, since their kriging weights change faster with the range.
     */
    public double nodeShare() {
        return this == EXPONENTIAL ? 1 : this == GAUSSIAN || this == SPHERICAL ? 0.25 : 0.5;
    }

    public double correlation(double metres, double rangeMetres) {
        double r = metres / rangeMetres;
        return switch (this) {
            case EXPONENTIAL -> Decay.of(r);
            case MATERN1 -> Whittle.correlation(r);
            case MATERN32 -> (1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r);
            case MATERN52 -> (1 + Math.sqrt(5) * r + 5 * r * r / 3) * Math.exp(-Math.sqrt(5) * r);
            case GAUSSIAN -> Math.exp(-r * r);
            case SPHERICAL -> r < 1 ? 1 - r * (1.5 - 0.5 * r * r) : 0;
        };
    }

    /** Overwrites {@code into} with the correlation at each distance. It may be the same array as the distances. */
    public void correlations(double[] metres, double rangeMetres, double[] into) {
        if (this == EXPONENTIAL && into.length >= WORTH_VECTORS) {
            Decay.reciprocals(0, 1 / rangeMetres, metres, into);
        } else if (this == EXPONENTIAL) {
            double rate = 1 / rangeMetres;
            for (int i = 0; i < into.length; i++) {
                into[i] = Decay.of(metres[i] * rate);
            }
        } else {
            Arrays.setAll(into, i -> correlation(metres[i], rangeMetres));
        }
    }

    /** The lower Cholesky factor of the correlation matrix of the chosen places. */
    public DMatrixRMaj cholesky(Places places, int[] chosen, double rangeMetres) {
        DMatrixRMaj matrix = new DMatrixRMaj(chosen.length, chosen.length);
        Position[] own = new Position[chosen.length];
        Arrays.setAll(own, i -> places.get(chosen[i]));
        // EJML reads the upper triangle alone.
        for (int i = 0; i < own.length; i++) {
            double[] row = new double[own.length - i - 1];
            for (int j = 0; j < row.length; j++) {
                row[j] = own[i].metresTo(own[i + 1 + j]);
            }
            correlations(row, rangeMetres, row);
            matrix.set(i, i, 1 + jitter);
            System.arraycopy(row, 0, matrix.data, i * own.length + i + 1, row.length);
        }
        Matrices.cholesky(matrix);
        return matrix;
    }

    /** Returns the weights for kriging the last of the chosen places from the others, followed by its kriging sd. */
    public double[] weightsAndSd(Places places, int[] chosen, double rangeMetres) {
        // Let L be the Cholesky factor of the other places, b the weights and s the sd. The whole factor's last row
        // is (b'L, s), so solving its transpose against the last unit vector gives (-b / s, 1 / s).
        int last = chosen.length - 1;
        DMatrixRMaj factor = cholesky(places, chosen, rangeMetres);
        double[] weights = new double[chosen.length];
        weights[last] = 1;
        TriangularSolver_DDRM.solveTranL(factor.data, weights, chosen.length);
        Vectors.scale(weights, -factor.get(last, last));
        weights[last] = factor.get(last, last);
        return weights;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
