package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The parameters of one draw, recovered from the values that {@link PanelLayout#reported} gave.
 *
 * @param parameters for a Phi whose diagonal averages 1
 * @param phi of a sparse Phi, and otherwise 0
 */
record ReportedDraw(PanelParameters parameters, double phi) {
    /** So many evenly spaced draws at most, chain after chain. */
    static List<ReportedDraw> thinned(PanelFit fit, int most) {
        Draws draws = fit.sample().draws();
        int length = draws.iterations();
        return Arrays.stream(Vectors.spaced(draws.chains() * length, most))
                .mapToObj(draw -> Arrays.stream(draws.values())
                        .mapToDouble(variable -> variable[draw / length][draw % length])
                        .toArray())
                .map(values -> of(fit.layout(), values))
                .toList();
    }

    /** The values are in the order of {@link PanelLayout#variables}. */
    static ReportedDraw of(PanelLayout layout, double[] values) {
        PanelModel model = layout.model();
        int variables = layout.data().variables().size();
        PrimitiveIterator.OfDouble next = Arrays.stream(values).iterator();
        double[][] columns = new double[model.factors()][variables];
        double[][] partials = new double[model.factors()][];
        for (int factor = 0; factor < model.factors(); factor++) {
            for (int k = 0; k < variables; k++) {
                columns[factor][k] = model.isFree(k, factor) ? next.nextDouble() : 0;
            }
            columns[factor][model.leads().get(factor)] = 1;
            Vectors.scale(columns[factor], next.nextDouble());
            partials[factor] = model.common() && factor > 0 ? partials[0] : partials(take(next, model.lags()));
        }
        double[][] root = precisionRoot(next, variables);
        ErrorFilter filter = new ErrorFilter(model.hasLastingErrors() ? take(next, variables) : new double[variables]);
        // The reported sds are the errors' own, and Psi is the covariance of their innovations.
        IntStream.range(0, variables).forEach(k -> Vectors.scale(root[k], 1 / filter.weight(0, k)));
        return new ReportedDraw(
                new PanelParameters(model, Matrices.transposed(columns), root, partials, filter.rho()),
                model.spatial() == PanelModel.Spatial.SPARSE ? next.nextDouble() : 0);
    }

    private static double[] take(PrimitiveIterator.OfDouble next, int count) {
        return IntStream.range(0, count).mapToDouble(i -> next.nextDouble()).toArray();
    }

    /** The partial autocorrelations of an autoregression, by Durbin and Levinson's recursion run backwards. */
    private static double[] partials(double[] coefficients) {
        double[] partials = coefficients.clone();
        for (int last = partials.length - 1; last > 0; last--) {
            double[] longer = partials.clone();
            for (int lag = 0; lag < last; lag++) {
                partials[lag] =
                        (longer[lag] + longer[last] * longer[last - 1 - lag]) / (1 - longer[last] * longer[last]);
            }
        }
        return partials;
    }

    /** Reads each variable's residual sd and its correlations with those before it. Returns the root of their precision. */
    private static double[][] precisionRoot(PrimitiveIterator.OfDouble next, int variables) {
        double[] sds = new double[variables];
        DMatrixRMaj psi = new DMatrixRMaj(variables, variables);
        for (int k = 0; k < variables; k++) {
            sds[k] = next.nextDouble();
            psi.set(k, k, sds[k] * sds[k]);
            for (int l = 0; l < k; l++) {
                psi.set(k, l, next.nextDouble() * sds[k] * sds[l]);
                psi.set(l, k, psi.get(k, l));
            }
        }
        Matrices.cholesky(psi);
        double[][] inverseFactor = Matrices.identity(variables);
        Matrices.whitenRows(psi, inverseFactor);
        DMatrixRMaj precision = new DMatrixRMaj(Matrices.gram(Matrices.transposed(inverseFactor)));
        Matrices.cholesky(precision);
        return Matrices.rows(precision);
    }
}
