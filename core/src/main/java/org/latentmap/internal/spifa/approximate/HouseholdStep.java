package org.latentmap.internal.spifa.approximate;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.ItemAnswers;
import org.latentmap.internal.survey.ItemResponse;

/**
 * Expectation propagation within each household. The household's factors are normal around the factors' cavities, with the
 * household noise added. Each answer's likelihood is replaced by a normal <em>site</em> in loadings' factors, chosen so that
 * the mean and variance come out as with the true likelihood. Serves one thread.
 */
final class HouseholdStep {
    private final List<Component> factors;
    private final List<Component> items;
    private final List<ItemCurve> curves;
    private final List<ItemAnswers> answers;
    private final double[][] correlation;
    private final int size;

    /** By item, then household: the site exp(linear t - precision t² / 2). */
    private final double[][] sitePrecisions;

    private final double[][] siteLinear;

    // The present household's factors, and their covariance with the present item's loadings' factors.
    private final double[] mean;
    private final double[][] covariance;
    private final double[] withItem;

    private final double[] cavityMean;
    private final double[] cavityCovariance;

    HouseholdStep(
            List<Component> factors,
            List<Component> items,
            List<ItemCurve> curves,
            List<ItemAnswers> answers,
            double[][] correlation) {
        this.factors = factors;
        this.items = items;
        this.curves = curves;
        this.answers = answers;
        this.correlation = correlation;
        size = factors.size();
        sitePrecisions = Matrices.zeros(items.size(), answers.get(0).values().length);
        siteLinear = Matrices.zeros(items.size(), answers.get(0).values().length);
        mean = new double[size];
        covariance = Matrices.zeros(size, size);
        withItem = new double[size];
        cavityMean = new double[size];
        cavityCovariance = new double[size];
    }

    /** Renews every site, and sends each household's messages. If {@code learn}, it adds to the curves' gradients too. */
    void run(boolean toFactors, boolean toItems, boolean learn) {
        for (int row = 0; row < sitePrecisions[0].length; row++) {
            for (int k = 0; k < size; k++) {
                mean[k] = factors.get(k).means[row];
                System.arraycopy(correlation[k], 0, covariance[k], 0, size);
                covariance[k][k] += factors.get(k).variances[row];
            }
            for (int item = 0; item < sitePrecisions.length; item++) {
                if (sitePrecisions[item][row] != 0 || siteLinear[item][row] != 0) {
                    double[] loadings = curves.get(item).loadings;
                    multiply(project(loadings), dot(loadings, mean), sitePrecisions[item][row], siteLinear[item][row]);
                }
            }
            for (int item = 0; item < sitePrecisions.length; item++) {
                if (!Float.isNaN(answers.get(item).values()[row])) {
                    renew(row, item, toItems, learn);
                }
            }
            for (int k = 0; toFactors && k < size; k++) {
                sendToFactor(row, k);
            }
        }
    }

    private void renew(int row, int item, boolean toItems, boolean learn) {
        ItemCurve curve = curves.get(item);
        Component own = items.get(item);
        double precision = sitePrecisions[item][row];
        double linear = siteLinear[item][row];
        double variance = project(curve.loadings);
        double level = dot(curve.loadings, mean);
        double widening = 1 / (1 - precision * variance);
        double freeVariance = variance * widening;
        double freeLevel = (level - variance * linear) * widening;

        float answer = answers.get(item).values()[row];
        double predictor = curve.easiness + answers.get(item).offsets()[row] + own.means[row] + freeLevel;
        ItemResponse response = curve.response().averaged(answer, predictor, freeVariance + own.variances[row]);
        double slope = response.slope();
        double curvature = response.curvature();
        if (toItems) {
            own.receive(row, slope, curvature);
        }
        if (learn) {
            for (int k = 0; k < size; k++) {
                cavityCovariance[k] = withItem[k] * widening;
                cavityMean[k] = mean[k] - cavityCovariance[k] * (linear - precision * level);
            }
            curve.add(answer, predictor, freeVariance + own.variances[row], cavityMean, cavityCovariance);
        }
        double scale = 1 / (1 - curvature * freeVariance);
        sitePrecisions[item][row] = scale * curvature;
        siteLinear[item][row] = scale * (slope + curvature * freeLevel);
        multiply(variance, level, sitePrecisions[item][row] - precision, siteLinear[item][row] - linear);
    }

    /** Sets {@link #withItem}, and returns the variance of loadings' factors. */
    private double project(double[] loadings) {
        for (int k = 0; k < size; k++) {
            withItem[k] = dot(covariance[k], loadings);
        }
        return dot(withItem, loadings);
    }

    /** Multiplies the factors' density by a site in the quantity last projected, which has this variance and mean. */
    private void multiply(double variance, double level, double precision, double linear) {
        double scale = 1 / (1 + precision * variance);
        for (int k = 0; k < size; k++) {
            mean[k] += withItem[k] * scale * (linear - precision * level);
            for (int l = 0; l < size; l++) {
                covariance[k][l] -= scale * precision * withItem[k] * withItem[l];
            }
        }
    }

    /**
     * Together the sites are exp(b'f - f'Pf / 2) in the factors f. The log probability of the answers then has the slope
     * b - P mean and the curvature P - P covariance P in the cavities' means.
     */
    private void sendToFactor(int row, int factor) {
        double[] precisionRow = cavityMean;
        Arrays.fill(precisionRow, 0);
        double linear = 0;
        for (int item = 0; item < sitePrecisions.length; item++) {
            double[] loadings = curves.get(item).loadings;
            linear += loadings[factor] * siteLinear[item][row];
            for (int k = 0; k < size; k++) {
                precisionRow[k] += loadings[factor] * sitePrecisions[item][row] * loadings[k];
            }
        }
        factors.get(factor)
                .receive(row, linear - dot(precisionRow, mean), precisionRow[factor] - project(precisionRow));
    }

    /** There are too few factors for {@link Vectors#dot} to pay. */
    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}
