package org.latentmap.internal.model;

import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Places;

/** A factor's Gaussian process. The range is in metres, and the sd is relative to the household noise's sd of 1. */
public record FieldSpec(Kernel kernel, LogNormalPrior range, LogNormalPrior sd) {
    /**
     * Puts the spatial share of a factor's variance between 3% and 90% with probability 0.95. The SPIFA paper's prior
     * (median 0.4, logSd 0.4) was chosen for one town, and all but rules out a share above a half.
     */
    public static final LogNormalPrior DEFAULT_SD = new LogNormalPrior(0.7, 0.75);

    /** Keeps the prior from pinning the range when a few places lie about equally far apart. */
    private static final double SMALLEST_LOG_SD = 0.75;

    /** The default priors. The range's central 95% runs from the places' usual spacing to their radius. */
    public static FieldSpec scaledTo(Places places) {
        if (places.size() < 3) {
            throw new BadInputException("The rows used lie at only " + Words.count(places.size(), "distinct place")
                    + ", and a spatial field needs 3 or more. Check the coordinate columns, or fit without a field"
                    + " with --kernel none.");
        }
        double shortest = Math.max(places.spacingMetres(0.5), 0.01);
        double longest = Math.max(places.radiusMetres(), shortest);
        double logSd = Math.max(SMALLEST_LOG_SD, Math.log(longest / shortest) / (2 * 1.96));
        // Rounded, so that the same survey in another CRS gets the same prior.
        LogNormalPrior range = new LogNormalPrior(round(Math.sqrt(shortest * longest)), round(Math.min(logSd, 5)));
        return new FieldSpec(Kernel.EXPONENTIAL, range, DEFAULT_SD);
    }

    public FieldSpec with(Kernel other) {
        return new FieldSpec(other, range, sd);
    }

    private static double round(double value) {
        return Double.parseDouble(Words.digits(value, 3));
    }
}
