package org.latentmap.internal.spifa;

import org.jspecify.annotations.Nullable;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.spifa.model.Constraint;

/**
 * A loading a, and the coordinate u in which the sampler moves it, for a factor of sd s. A free loading is u / s. One with a
 * known sign is that sign times exp(u) / s, and its normal prior is truncated at zero. A fixed one does not depend on u.
 */
record Loading(
        int item,
        int factor,
        String name,
        NormalPrior prior,
        @Nullable Constraint constraint) {
    boolean isFixed() {
        return constraint != null && constraint.fixed();
    }

    double value(double u, double factorSd) {
        if (constraint == null) {
            return u / factorSd;
        }
        return constraint.fixed() ? constraint.value() : constraint.value() * Math.exp(u) / factorSd;
    }

    double coordinate(double value, double factorSd) {
        return constraint == null ? value * factorSd : constraint.fixed() ? 0 : Math.log(Math.abs(value) * factorSd);
    }

    /** The log prior of u. */
    double logPrior(double value, double factorSd) {
        return isFixed() ? 0 : prior.logDensity(value) + Math.log(constraint == null ? 1 / factorSd : Math.abs(value));
    }

    /** The derivative in u of the log prior plus a likelihood with this slope in a. */
    double slope(double value, double factorSd, double likelihoodSlope) {
        return constraint == null
                ? (likelihoodSlope + prior.slope(value)) / factorSd
                : -slopeInLogSd(value, likelihoodSlope);
    }

    /** The derivative of the same with respect to log s, at a fixed u. */
    double slopeInLogSd(double value, double likelihoodSlope) {
        return isFixed() ? 0 : -(likelihoodSlope + prior.slope(value)) * value - 1;
    }
}
