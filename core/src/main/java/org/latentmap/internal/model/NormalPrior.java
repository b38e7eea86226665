package org.latentmap.internal.model;

import org.latentmap.internal.run.BadInputException;

/** N(mean, sd²). */
public record NormalPrior(double mean, double sd) {
    public static final NormalPrior STANDARD = new NormalPrior(0, 1);

    public NormalPrior {
        if (!(Double.isFinite(mean) && Double.isFinite(sd) && sd > 0)) {
            throw new BadInputException(
                    "A normal prior needs a finite mean and an sd above 0, not mean " + mean + " and sd " + sd + ".");
        }
    }

    /** Up to a constant. */
    public double logDensity(double value) {
        double z = (value - mean) / sd;
        return -0.5 * z * z;
    }

    public double slope(double value) {
        return (mean - value) / (sd * sd);
    }
}
