package org.latentmap.internal.criteria;

/**
 * The deviance information criterion, of which lower is better. The deviance is -2 times the log likelihood.
 *
 * @param meanDeviance the posterior mean of the deviance
 * @param effectiveParameters that mean, less the deviance at the posterior mean of the parameters
 */
public record Dic(double meanDeviance, double effectiveParameters) {
    public double value() {
        return meanDeviance + effectiveParameters;
    }
}
