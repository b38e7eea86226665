package org.latentmap.internal.panel;

import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * The condition that the factors summarise the variables.
 *
 * <p>The likelihood alone does not ask for that. It sees changes through time and contrasts between regions, so a wide and
 * lasting pattern counts for little in it, though most of a real panel's variance lies in such patterns. Left to itself,
 * it gives them to the errors or to Phi, and spends the factors on details.
 *
 * <p>The condition takes the plain sum of squares that the loadings times the smoothed scores leave unexplained, and gives
 * the parameters a weight. The weight is 1 if they explain nearly as much as principal components, and otherwise falls as
 * a normal density with the shortfall. Being at most 1, it is the probability of an event given parameters and data, and the
 * posterior is the exact one given the data and that event. If the factors summarise the variables anyway, nothing changes.
 */
final class SummaryCondition {
    /** The factors may lose this share of what as many principal components explain. */
    private static final double USUAL_LOSS = 0.07;

    /**
     * The precision of the shortfall, as a share of the principal components' variance. It is for each region and time, so
     * that the weight keeps pace with the likelihood.
     */
    private static final double PRECISION = 200;

    private final int variables;
    private final int times;

    /** Laid out as the data, with the inner products of the data once the reference model has filled their gaps. */
    private final double[][] values;

    /** The largest unexplained sum of squares that costs nothing, and the precision of what lies beyond it. */
    private final double allowed;

    private final double precision;

    SummaryCondition(PanelData data, PanelModel model) {
        variables = data.variables().size();
        times = data.times();
        ReferenceModel reference = ReferenceModel.of(data, model);
        PanelData filled = reference.filled(data);
        values = InnerProducts.shortened(filled.values());
        double cells = (double) data.regions().size() * times;
        double total = squares(values);
        double byComponents = cells * PrincipalComponents.of(filled).leadingVariance(model.factors());
        Smoother smoother = reference.smoother();
        double byReference = total - squares(smoother.errors(values, smoother.means(values)));
        allowed = total - (1 - allowedLoss(1 - byReference / byComponents)) * byComponents;
        precision = PRECISION * cells / (byComponents * byComponents);
    }

    /**
     * If the variables are noisy, part of what principal components explain is noise, which the factors should not follow.
     * They may then lose what the {@link ReferenceModel} loses, and a margin that grows with it, since the noisier the
     * data, the rougher that model's estimates.
     */
    private static double allowedLoss(double referenceLoss) {
        return Math.max(USUAL_LOSS, referenceLoss * (1 + 2 * referenceLoss));
    }

    private static double squares(double[][] rows) {
        double sum = 0;
        for (double[] row : rows) {
            sum += Vectors.dot(row, row);
        }
        return sum;
    }

    /** Returns the log weight, and adds its derivatives to {@code slope} as an {@link ErrorDensity} does. */
    double addLogWeight(PanelParameters now, Smoother smoother, PanelParameters slope) {
        double[][] scores = smoother.means(values);
        double[][] errors = smoother.errors(values, scores);
        double shortfall = squares(errors) - allowed;
        if (shortfall <= 0) {
            return 0;
        }
        addSlopes(now, smoother, scores, errors, 2 * precision * shortfall, slope);
        return -0.5 * precision * shortfall * shortfall;
    }

    /**
     * Adds a multiple of the derivatives of -e'e / 2, by the adjoint method. The scores f solve A f = Lambda'Q x, where Q is
     * the errors' precision, P the factors', and A = P + Lambda'Q Lambda. With e = x - Lambda f, g = A⁻¹ Lambda'e and
     * h = Lambda g, the differential is (e - Q h)' dLambda f + (Q e)' dLambda g + h' dQ e - g' dP f.
     */
    private void addSlopes(
            PanelParameters now,
            Smoother smoother,
            double[][] scores,
            double[][] errors,
            double multiple,
            PanelParameters slope) {
        int factors = now.model().factors();
        double[][] adjoint = Matrices.zeros(scores.length, errors[0].length);
        for (int row = 0; row < errors.length; row++) {
            for (int j = 0; j < factors; j++) {
                Vectors.addScaled(
                        adjoint[row / variables * factors + j],
                        multiple * now.scaled()[row % variables][j],
                        errors[row]);
            }
        }
        smoother.factor.forward(adjoint);
        smoother.factor.back(adjoint);

        Filtered ofErrors = Filtered.of(errors, now.filter(), smoother);
        Filtered ofAdjoint = Filtered.of(smoother.fitted(adjoint), now.filter(), smoother);
        double[][] byErrors = now.filter().applyTransposed(ofErrors.weighted());
        double[][] byAdjoint = now.filter().applyTransposed(ofAdjoint.weighted());
        for (int row = 0; row < errors.length; row++) {
            Vectors.addScaled(byAdjoint[row], -multiple, errors[row]);
            for (int j = 0; j < factors; j++) {
                int own = row / variables * factors + j;
                slope.scaled()[row % variables][j] +=
                        Vectors.dot(byErrors[row], adjoint[own]) - Vectors.dot(byAdjoint[row], scores[own]);
            }
        }
        addErrorSlopes(now, ofErrors, ofAdjoint, slope);
        for (int j = 0; j < factors; j++) {
            double[][] products = Matrices.zeros(times, now.model().lags() + 1);
            for (int t = 0; t < times; t++) {
                for (int lag = 0; lag <= Math.min(t, now.model().lags()); lag++) {
                    int row = t * factors + j;
                    int earlier = row - lag * factors;
                    products[t][lag] =
                            Vectors.dot(adjoint[row], scores[earlier]) + Vectors.dot(scores[row], adjoint[earlier]);
                }
            }
            Autoregression.addSlopes(now.partials()[j], products, 0, slope.partials()[j]);
        }
    }

    /** Some values, their innovations under the errors' filter, and Psi⁻¹ times those. */
    private record Filtered(double[][] values, double[][] innovations, double[][] weighted) {
        static Filtered of(double[][] values, ErrorFilter filter, Smoother smoother) {
            double[][] innovations = filter.apply(values);
            return new Filtered(values, innovations, smoother.noisePrecisionTimes(innovations));
        }

        /** A row's weighted innovations times the same variable's values in another row of the other. */
        double times(int row, Filtered other, int otherRow) {
            return Vectors.dot(weighted[row], other.values[otherRow]);
        }
    }

    /** Adds the derivatives of one' Q other. */
    private void addErrorSlopes(PanelParameters now, Filtered one, Filtered other, PanelParameters slope) {
        double[][] products = Matrices.zeros(variables, variables);
        for (int row = 0; row < values.length; row++) {
            int k = row % variables;
            for (int l = 0; l < variables; l++) {
                products[k][l] += Vectors.dot(one.innovations()[row], other.innovations()[row - k + l]);
            }
            double rho = now.errorRho()[k];
            int source = row < variables ? row : row - variables;
            double byAtanh = row < variables ? rho * Math.sqrt(1 - rho * rho) : 1 - rho * rho;
            slope.errorRho()[k] -= byAtanh * (one.times(row, other, source) + other.times(row, one, source));
        }
        for (int k = 0; k < variables; k++) {
            for (int l = 0; l < variables; l++) {
                Vectors.addScaled(slope.root()[k], products[k][l] + products[l][k], now.root()[l]);
            }
        }
    }
}
