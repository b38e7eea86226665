package org.latentmap.internal.survey;

import java.util.random.RandomGenerator;

/**
 * The distribution of one answer to an item given its linear predictor eta, at fixed ancillary parameters. The log density
 * is concave in eta. An instance keeps the answer that it was last given, and so serves one thread.
 */
public interface ItemResponse {
    /** Sets the answer and the predictor for the next three methods, and returns this. A missing answer has density 1. */
    ItemResponse at(float answer, double eta);

    /**
     * The same where eta is normal with this mean and a variance above 0, for an answer that is not missing. The density is
     * then averaged over eta, and the derivatives are with respect to the mean.
     */
    ItemResponse averaged(float answer, double mean, double variance);

    double logDensity();

    /** The derivative of the log density with respect to eta. */
    double slope();

    /** Minus the second derivative, which is never negative. */
    double curvature();

    /**
     * A shortcut past the logarithm: the answer's probability, accurate only where it is not small, or 1 if it is missing.
     * A type that has no such shortcut gives 0, which sends the caller to {@link #logDensity} as any small value does.
     */
    double roughProbability(float answer, double eta);

    /** The largest change in eta that one step of Newton's method can safely make. It may be infinite. */
    double maxNewtonStep();

    /** The Fisher information about eta. */
    double information(double eta);

    /** The item's characteristic curve, which rises from 0 to 1 with eta. */
    double characteristic(double eta);

    float simulate(double eta, RandomGenerator random);
}
