package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The distribution of one region's series given those of all others. With r the series less its mean, and q = w r'P r, the
 * density is proportional to exp(-q / 2) if it is normal, and to (1 + q)^(-(degrees + length) / 2) if it is Student's t.
 *
 * <p>The values that the region lacks are integrated out. That leaves a distribution of the same kind, with the Schur
 * complement of the gaps' block in place of P.
 */
final class SeriesDistribution {
    /** The degrees of freedom of a normal. */
    static final double NORMAL = Double.POSITIVE_INFINITY;

    private final SeriesPrecision precision;
    private final double weight;
    private final double degrees;
    private final int[] gaps;

    /** L, the Cholesky factor of the gaps' block of P. */
    private final DMatrixRMaj gapFactor;

    /** L⁻¹ times the gaps' rows of P. */
    private final double[][] gapRows;

    /** L⁻¹ times the gaps' entries of P r. */
    private final double[] gapSlopes;

    /** P r and q, with the gaps integrated out. */
    private final double[] slopes;

    private final double quadratic;

    /**
     * @param weight w
     * @param residuals r, with any finite value in each gap
     */
    SeriesDistribution(SeriesPrecision precision, double weight, double degrees, double[] residuals, int[] gaps) {
        this.precision = precision;
        this.weight = weight;
        this.degrees = degrees;
        this.gaps = gaps;
        slopes = precision.times(residuals);
        gapRows = Arrays.stream(gaps).mapToObj(precision::row).toArray(double[][]::new);
        gapFactor = new DMatrixRMaj(gaps.length, gaps.length);
        Arrays.setAll(gapFactor.data, entry -> gapRows[entry / gaps.length][gaps[entry % gaps.length]]);
        Matrices.cholesky(gapFactor);
        Matrices.whitenRows(gapFactor, gapRows);
        gapSlopes = Matrices.whitened(gapFactor, Vectors.select(slopes, gaps));
        quadratic = weight * (Vectors.dot(slopes, residuals) - Vectors.dot(gapSlopes, gapSlopes));
        for (int gap = 0; gap < gaps.length; gap++) {
            Vectors.addScaled(slopes, -gapSlopes[gap], gapRows[gap]);
        }
    }

    /** The log density of some observed values of one time, given all the region's other observed values. */
    double logDensity(int[] rows) {
        int count = rows.length;
        DMatrixRMaj factor = new DMatrixRMaj(count, count);
        // EJML reads the upper triangle alone.
        for (int a = 0; a < count; a++) {
            for (int b = a; b < count; b++) {
                double entry = precision.withinTime(rows[a], rows[b]);
                for (double[] gapRow : gapRows) {
                    entry -= gapRow[rows[a]] * gapRow[rows[b]];
                }
                factor.data[a * count + b] = weight * entry;
            }
        }
        Matrices.cholesky(factor);
        double[] white = Matrices.whitened(factor, Vectors.select(slopes, rows));
        // The part of q that goes if these values are integrated out too.
        double own = weight * weight * Vectors.dot(white, white);
        double logRoot = 0.5 * Matrices.logDeterminant(factor);
        if (degrees == NORMAL) {
            return logRoot - 0.5 * (count * Math.log(2 * Math.PI) + own);
        }
        double power = (degrees + slopes.length - gaps.length) / 2;
        double powerWithout = power - count / 2.0;
        return logRoot
                + LogGamma.value(power)
                - LogGamma.value(powerWithout)
                - 0.5 * count * Math.log(Math.PI)
                - power * Math.log1p(quadratic)
                + powerWithout * Math.log1p(quadratic - own);
    }

    /** Overwrites the gaps of the series with a draw given its observed values. It must be the series behind the residuals. */
    void drawGaps(double[] series, RandomGenerator random) {
        double variance = 1 / weight;
        if (degrees != NORMAL) {
            double[] terms = Vectors.gaussian((int) degrees + slopes.length - gaps.length, random);
            variance *= (1 + quadratic) / Vectors.dot(terms, terms);
        }
        double[] change = Vectors.gaussian(gaps.length, random);
        Vectors.scale(change, Math.sqrt(variance));
        Vectors.addScaled(change, -1, gapSlopes);
        TriangularSolver_DDRM.solveTranL(gapFactor.data, change, gaps.length);
        for (int gap = 0; gap < gaps.length; gap++) {
            series[gaps[gap]] += change[gap];
        }
    }
}
