package org.latentmap.internal.numeric;

/**
 * The probability P = Phi(high) - Phi(low) that a standard normal lies between two bounds, with the derivatives of log
 * P with respect to each bound. It stays accurate far into either tail. Call {@link #set}, and then read the results.
 * Not thread-safe.
 */
public final class NormalInterval {
    /**
     * A smaller P is computed on the log scale, because the difference of two values from {@link Phi}'s table would
     * have too few correct digits.
     */
    public static final double SMALLEST_DIRECT = 1e-5;

    private double probability;
    private double logProbability;
    private double lowSlope;
    private double highSlope;

    /** Computes the results for these bounds, either of which may be infinite. */
    public void set(double low, double high) {
        probability = Phi.value(high) - Phi.value(low);
        if (probability > SMALLEST_DIRECT) {
            double inverse = 1 / probability;
            highSlope = Phi.density(high) * inverse;
            lowSlope = -Phi.density(low) * inverse;
            return;
        }
        // By symmetry, an interval in the upper tail is mirrored into the lower one, where log Phi is accurate. Then
        // P = Phi(near) (1 - Phi(far) / Phi(near)).
        boolean mirrored = low + high > 0;
        double near = mirrored ? -low : high;
        double far = mirrored ? -high : low;
        double logRatio = Double.isInfinite(far) ? Double.NEGATIVE_INFINITY : LogPhi.value(far) - LogPhi.value(near);
        double share = -Math.expm1(logRatio);
        double nearSlope = LogPhi.slope(near) / share;
        double farSlope = Double.isInfinite(far) ? 0 : -LogPhi.slope(far) * Math.exp(logRatio) / share;
        logProbability = LogPhi.value(near) + Math.log(share);
        highSlope = mirrored ? -farSlope : nearSlope;
        lowSlope = mirrored ? -nearSlope : farSlope;
    }

    /** Returns P. It underflows to 0 about 38 sds from the mean, where {@link #log} is still accurate. */
    public double probability() {
        return probability > SMALLEST_DIRECT ? probability : Math.exp(logProbability);
    }

    public double log() {
        return probability > SMALLEST_DIRECT ? Math.log(probability) : logProbability;
    }

    public double lowSlope() {
        return lowSlope;
    }

    public double highSlope() {
        return highSlope;
    }
}
