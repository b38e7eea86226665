package org.latentmap.internal.numeric;

/**
 * The Cholesky factor of a banded matrix. A band holds row i's entry in column i - d at [i][d]. Right-hand sides are
 * rows, so that many are solved at once.
 */
public record BandFactor(double[][] lower) {
    /** Overwrites the band. The result has NaN in it if the matrix is not positive definite. */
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

    public double logDeterminant() {
        LogProduct product = new LogProduct();
        for (double[] row : lower) {
            product.times(row[0]);
        }
        return 2 * product.log();
    }

    /** Overwrites the rows with the factor's inverse times them. */
    public void forward(double[][] rows) {
        for (int i = 0; i < lower.length; i++) {
            for (int d = Math.min(i, lower[i].length - 1); d > 0; d--) {
                Vectors.addScaled(rows[i], -lower[i][d], rows[i - d]);
            }
            Vectors.scale(rows[i], 1 / lower[i][0]);
        }
    }

    /** The same with the factor's transpose. */
    public void back(double[][] rows) {
        for (int i = lower.length - 1; i >= 0; i--) {
            Vectors.scale(rows[i], 1 / lower[i][0]);
            for (int d = Math.min(i, lower[i].length - 1); d > 0; d--) {
                Vectors.addScaled(rows[i - d], -lower[i][d], rows[i]);
            }
        }
    }

    /** The same band of the matrix's inverse, by Takahashi's recursion. */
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
