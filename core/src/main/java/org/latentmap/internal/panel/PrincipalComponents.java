package org.latentmap.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The principal components of the variables, over all regions and times.
 *
 * @param covariance the variables' mean products. With gaps, it is the estimate of the EM algorithm for independent normal
 *     rows, since filling the gaps with means would weaken the variables that have many.
 * @param variances of the components, largest first
 */
record PrincipalComponents(DMatrixRMaj covariance, double[] variances) {
    private static final int MAX_ITERATIONS = 100;
    private static final double TOLERANCE = 1e-4;

    /** A variance that keeps the covariance of standardised variables invertible if some are sums of others. */
    private static final double RIDGE = 1e-8;

    static PrincipalComponents of(PanelData data) {
        DMatrixRMaj covariance = covariance(data);
        double[] variances = Arrays.stream(Matrices.principalAxes(covariance, covariance.numRows))
                .mapToDouble(axis -> Vectors.dot(axis, axis))
                .toArray();
        return new PrincipalComponents(covariance, variances);
    }

    /** That of so many components together. */
    double leadingVariance(int count) {
        return Arrays.stream(variances, 0, count).sum();
    }

    private static DMatrixRMaj covariance(PanelData data) {
        int count = data.variables().size();
        DMatrixRMaj ofComplete = new DMatrixRMaj(count, count);
        List<double[]> incomplete = new ArrayList<>();
        int rows = 0;
        for (int t = 0; t < data.times(); t++) {
            for (double[] row : Matrices.transposed(Arrays.copyOfRange(data.values(), t * count, (t + 1) * count))) {
                int gaps = gaps(row).length;
                if (gaps == 0) {
                    Matrices.addOuter(ofComplete, 1, row);
                } else if (gaps < count) {
                    incomplete.add(row);
                }
                rows += gaps < count ? 1 : 0;
            }
        }
        DMatrixRMaj estimate = data.covariance();
        double change = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS && change > TOLERANCE; iteration++) {
            DMatrixRMaj precision = CommonOps_DDRM.identity(count);
            CommonOps_DDRM.add(RIDGE, precision, estimate, precision);
            CommonOps_DDRM.invert(precision);
            DMatrixRMaj next = ofComplete.copy();
            incomplete.forEach(row -> addExpectedProducts(row, precision, next));
            CommonOps_DDRM.divide(next, Math.max(1, rows));
            change = CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.subtract(next, estimate, null));
            estimate = next;
        }
        return estimate;
    }

    private static int[] gaps(double[] row) {
        return IntStream.range(0, row.length).filter(k -> Double.isNaN(row[k])).toArray();
    }

    /** Given the row's other values, its gaps are normal, and their covariance is the inverse of their block of the precision. */
    private static void addExpectedProducts(double[] row, DMatrixRMaj precision, DMatrixRMaj sum) {
        int[] gaps = gaps(row);
        DMatrixRMaj ofGaps = CommonOps_DDRM.extract(precision, gaps, gaps.length, gaps, gaps.length, null);
        CommonOps_DDRM.invert(ofGaps);
        double[] filled = row.clone();
        Arrays.stream(gaps).forEach(k -> filled[k] = 0);
        double[] pulls = new double[gaps.length];
        for (int a = 0; a < gaps.length; a++) {
            for (int k = 0; k < row.length; k++) {
                pulls[a] += precision.get(gaps[a], k) * filled[k];
            }
        }
        for (int a = 0; a < gaps.length; a++) {
            for (int b = 0; b < gaps.length; b++) {
                filled[gaps[a]] -= ofGaps.get(a, b) * pulls[b];
                sum.add(gaps[a], gaps[b], ofGaps.get(a, b));
            }
        }
        Matrices.addOuter(sum, 1, filled);
    }
}
