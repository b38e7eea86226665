package org.latentmap.internal.model;

import org.latentmap.internal.run.BadInputException;

/** log(value) ~ N(log(median), logSd²), cut off six standard deviations out, where 2e-9 of the mass lies. */
public record LogNormalPrior(double median, double logSd) {
    /** The cut bounds the ranges at which a stray trajectory can have a field factored. */
    private static final double CUT = 6;

    private static final double LARGEST_LOG_SD = 5;

    public LogNormalPrior {
        if (!(median >= 1e-6 && median <= 1e9 && logSd > 0 && logSd <= LARGEST_LOG_SD)) {
            throw new BadInputException("A log-normal prior needs a median from 1e-6 to 1e9 and a logSd above 0 and at"
                    + " most 5, not median " + median + " and logSd " + logSd + ".");
        }
    }

    /** The density of the logarithm, up to a constant. */
    public double logDensity(double logValue) {
        double z = (logValue - Math.log(median)) / logSd;
        return Math.abs(z) <= CUT ? -0.5 * z * z : Double.NEGATIVE_INFINITY;
    }

    /** The same without the cut, for a scale at which nothing is factored. */
    public double uncutLogDensity(double logValue) {
        return -0.5 * Math.pow((logValue - Math.log(median)) / logSd, 2);
    }

    public double slope(double logValue) {
        return (Math.log(median) - logValue) / (logSd * logSd);
    }
}
