package org.latentmap.internal.numeric;

/**
 * The lower Cholesky factor L of a symmetric banded matrix.
 *
 * <p>A band is stored by rows: band[i][d] is the entry in row i and column i - d, so band[i][0] is on the diagonal. The
 * solvers take a matrix of right-hand sides, one in each column, as an array of its rows.
 */
public record BandFactor(double[][] lower) {
    /** Factors the band in place. If the matrix is not positive definite, the result holds NaN. */
    public static BandFactor of(double[][] band) {
        int width = band[0].length - 1;
        for (int i = 0; i < band.length; i++) {
            for (int j = Math.max(0, i - width); j <= i; j++) {
                double rest = band[i][i - j];
                for (int k = Math.max(0, i - width); k < j; k++) {
                    rest -= band[i][i - k] * band[j][j - k];
                }
                band[i][i - j] = j == i ? Math.sqrt(rest) : rest / band[j][0];
            }
        }
        return new BandFactor(band);
    }

    /** The log determinant of the matrix L L'. */
    public double logDeterminant() {
        LogProduct product = new LogProduct();
        for (double[] row : lower) {
            product.times(row[0]);
        }
        return 2 * product.log();
    }

    /** Overwrites the matrix that has these rows with L⁻¹ times it. */
    public void forward(double[][] rows) {
        for (int i = 0; i < lower.length; i++) {
            for (int d = Math.min(i, lower[i].length - 1); d > 0; d--) {
                Vectors.addScaled(rows[i], -lower[i][d], rows[i - d]);
            }
            Vectors.scale(rows[i], 1 / lower[i][0]);
        }
    }

    /** Overwrites the matrix that has these rows with the inverse of L' times it. */
    public void back(double[][] rows) {
        for (int i = lower.length - 1; i >= 0; i--) {
            Vectors.scale(rows[i], 1 / lower[i][0]);
            for (int d = Math.min(i, lower[i].length - 1); d > 0; d--) {
                Vectors.addScaled(rows[i - d], -lower[i][d], rows[i]);
            }
        }
    }

    /** The entries of (L L')⁻¹ that lie within the band, by Takahashi's recursion, which needs none of the others. */
    public double[][] inverseBand() {
        int width = lower[0].length - 1;
        double[][] inverse = new double[lower.length][width + 1];
        for (int i = lower.length - 1; i >= 0; i--) {
            int last = Math.min(lower.length - 1, i + width);
            for (int j = last; j >= i; j--) {
                double sum = j == i ? 1 / lower[i][0] : 0;
                for (int k = i + 1; k <= last; k++) {
                    sum -= lower[k][k - i] * (k > j ? inverse[k][k - j] : inverse[j][j - k]);
                }
                inverse[j][j - i] = sum / lower[i][0];
            }
        }
        return inverse;
    }
}
