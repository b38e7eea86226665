package org.latentmap.internal.panel;

import java.util.Arrays;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The expected products, summed over the regions, of w(t): the variables' errors at time t, followed by the factors.
 *
 * @param first w(0) w(0)'
 * @param later the sum of w(t) w(t)' over all times but the first
 * @param earlier the same over all times but the last
 * @param lagged the sum of w(t) w(t - 1)'
 */
record LaggedProducts(double[][] first, double[][] later, double[][] earlier, double[][] lagged) {
    static LaggedProducts of(PanelParameters parameters, double[][] meanErrors, FactorMoments factors) {
        int variables = parameters.scaled().length;
        int count = parameters.model().factors();
        int size = variables + count;
        int times = meanErrors.length / variables;
        Sum first = new Sum(size, count);
        Sum middle = new Sum(size, count);
        Sum last = new Sum(size, count);
        Sum lagged = new Sum(size, count);
        double[][] before = {};
        for (int t = 0; t < times; t++) {
            double[][] now = Arrays.copyOfRange(meanErrors, t * variables, t * variables + size);
            System.arraycopy(factors.means(), t * count, now, variables, count);
            (t == 0 ? first : t < times - 1 ? middle : last).add(now, now, factors, t, t);
            if (t > 0) {
                lagged.add(now, before, factors, t, t - 1);
            }
            before = now;
        }
        double[][] scaled = parameters.scaled();
        double[][] atFirst = first.total(scaled);
        double[][] later = last.total(scaled);
        double[][] earlier = middle.total(scaled);
        for (int a = 0; a < size; a++) {
            Vectors.addScaled(later[a], 1, earlier[a]);
            Vectors.addScaled(earlier[a], 1, atFirst[a]);
        }
        return new LaggedProducts(atFirst, later, earlier, lagged.total(scaled));
    }

    /** The expected product of variable k's innovations and what variable l's filter makes of entry a of w. */
    double filtered(ErrorFilter filter, int k, int l, int a) {
        double[] rho = filter.rho();
        return filter.weight(0, k) * filter.weight(0, l) * first[k][a]
                + later[k][a]
                - rho[l] * lagged[k][a]
                - rho[k] * lagged[a][k]
                + rho[k] * rho[l] * earlier[k][a];
    }

    /** The derivative of {@code filtered(filter, k, l, l)} with respect to the rho in l's filter. */
    double filteredSlope(ErrorFilter filter, int k, int l) {
        double[] rho = filter.rho();
        return rho[k] * earlier[k][l] - lagged[k][l] - filter.weight(0, k) * rho[l] / filter.weight(0, l) * first[k][l];
    }

    /** A sum of products over pairs of times, in two parts: that of the means, and the factors' covariance V. */
    private static final class Sum {
        private final double[][] ofMeans;
        private final double[][] covariance;

        Sum(int size, int factors) {
            ofMeans = Matrices.zeros(size, size);
            covariance = Matrices.zeros(factors, factors);
        }

        void add(double[][] means, double[][] otherMeans, FactorMoments factors, int time, int otherTime) {
            for (int a = 0; a < means.length; a++) {
                int end = time == otherTime ? a + 1 : means.length;
                for (int b = 0; b < end; b++) {
                    ofMeans[a][b] += Vectors.dot(means[a], otherMeans[b]);
                    if (time == otherTime) {
                        ofMeans[b][a] = ofMeans[a][b];
                    }
                }
            }
            int count = covariance.length;
            for (int j = 0; j < count; j++) {
                for (int l = 0; l < count; l++) {
                    covariance[j][l] += factors.summedCovariance(time * count + j, otherTime * count + l);
                }
            }
        }

        /** Given the data, w varies only with the factors, by J = (-Lambda', I)'. So its covariance is J V J'. */
        double[][] total(double[][] loadings) {
            int count = covariance.length;
            double[][] jacobian = Matrices.zeros(ofMeans.length, count);
            for (int a = 0; a < jacobian.length; a++) {
                if (a < loadings.length) {
                    Vectors.addScaled(jacobian[a], -1, loadings[a]);
                } else {
                    jacobian[a][a - loadings.length] = 1;
                }
            }
            double[][] total = Matrices.zeros(ofMeans.length, ofMeans.length);
            for (int b = 0; b < total.length; b++) {
                for (int j = 0; j < count; j++) {
                    double product = Vectors.dot(covariance[j], jacobian[b]);
                    for (int a = 0; a < total.length; a++) {
                        total[a][b] += jacobian[a][j] * product;
                    }
                }
            }
            for (int a = 0; a < total.length; a++) {
                Vectors.addScaled(total[a], 1, ofMeans[a]);
            }
            return total;
        }
    }
}
