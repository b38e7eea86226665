package org.latentmap.internal.spifa.explore;

import org.latentmap.internal.numeric.NormalInterval;

/**
 * One answer's likelihood Z where its predictor eta is N(mean, variance), with the derivatives of log Z in that mean. They
 * give the cumulants of eta given the answer, which is what expectation propagation calls the tilted distribution. Serves
 * one thread.
 */
final class TiltedMoments {
    private final ItemParameters item;
    private final NormalInterval interval = new NormalInterval();

    /** One over the sd of the latent response, its noise included. */
    private double inverseSd;

    private int category;

    // The standardised bounds of the answer's category. An infinite one is kept as 0, since its density is 0.
    private double low;
    private double high;

    // The first derivative, and minus the second.
    private double slope;
    private double curvature;

    TiltedMoments(ItemParameters item) {
        this.item = item;
    }

    /** Sets the answer, which is not missing, and eta's distribution for the calls that follow. */
    void set(float answer, double mean, double variance) {
        double[] margin = item.margin();
        inverseSd = 1 / Math.sqrt(variance + item.noiseVariance());
        if (item.continuous()) {
            curvature = inverseSd * inverseSd;
            slope = (answer - margin[0] - mean) * curvature;
            return;
        }
        category = (int) answer;
        low = category == 0 ? 0 : (margin[category - 1] - mean) * inverseSd;
        high = category == margin.length ? 0 : (margin[category] - mean) * inverseSd;
        interval.set(
                category == 0 ? Double.NEGATIVE_INFINITY : low,
                category == margin.length ? Double.POSITIVE_INFINITY : high);
        slope = atBounds(1, 1) * inverseSd;
        curvature = Math.max(0, slope * slope - atBounds(low, high) * inverseSd * inverseSd);
    }

    /**
     * Z is Phi(high) - Phi(low). Its derivative of order n in the standardised mean, over Z, is this function of the Hermite
     * polynomial of order n - 1 at the two bounds.
     */
    private double atBounds(double atLow, double atHigh) {
        return -atLow * interval.lowSlope() - atHigh * interval.highSlope();
    }

    double logLikelihood() {
        return item.continuous()
                ? Math.log(inverseSd / Math.sqrt(2 * Math.PI)) - 0.5 * slope * slope / curvature
                : interval.log();
    }

    double likelihood() {
        return item.continuous() ? Math.exp(logLikelihood()) : interval.probability();
    }

    double slope() {
        return slope;
    }

    double curvature() {
        return curvature;
    }

    /** The third and fourth derivatives of log Z, which follow from those of Z as cumulants do from moments. */
    double[] higherDerivatives() {
        if (item.continuous()) {
            return new double[2];
        }
        double m1 = atBounds(1, 1);
        double m2 = atBounds(low, high);
        double m3 = atBounds(low * low - 1, high * high - 1);
        double m4 = atBounds(low * (low * low - 3), high * (high * high - 3));
        return new double[] {
            (m3 - 3 * m2 * m1 + 2 * m1 * m1 * m1) * Math.pow(inverseSd, 3),
            (m4 - 4 * m3 * m1 - 3 * m2 * m2 + 12 * m2 * m1 * m1 - 6 * Math.pow(m1, 4)) * Math.pow(inverseSd, 4)
        };
    }

    /** Adds the weight times the slopes of log Z in the item's {@link ItemParameters#margin}. */
    void addMarginSlopes(double weight, double[] into) {
        if (item.continuous()) {
            into[0] += weight * slope;
            into[1] += weight * (slope * slope - curvature) / 2;
            return;
        }
        if (category > 0) {
            into[category - 1] += weight * interval.lowSlope() * inverseSd;
        }
        if (category < into.length) {
            into[category] += weight * interval.highSlope() * inverseSd;
        }
    }
}
