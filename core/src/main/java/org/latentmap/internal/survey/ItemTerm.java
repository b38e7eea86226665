package org.latentmap.internal.survey;

import org.latentmap.internal.simd.Lanes;

/**
 * One item's part of the log posterior, for the sampler's inner loop: the log likelihood of all its answers, and the log
 * prior of its ancillary parameters. Both are functions of the unconstrained coordinates of those parameters. Immutable.
 */
public interface ItemTerm {
    /** About the Fisher information on its predictor in a probit answer that could go either way. */
    double PROBIT_INFORMATION = 0.45;

    int coordinateCount();

    /** The ancillary parameters at these coordinates. */
    double[] ancillary(double[] coordinates);

    /** The log prior density of the coordinates, up to a constant. */
    double logPrior(double[] coordinates);

    /** Roughly the Fisher information on its predictor in an informative answer. It tunes the sampler, and cannot bias it. */
    double typicalInformation(double[] coordinates);

    /**
     * Replaces each household's predictor by the derivative of the log likelihood with respect to it. The predictors come
     * without their offsets, which the term adds.
     *
     * @param coordinateSlopes overwritten with the gradient of the log likelihood plus the log prior
     * @return the log likelihood if {@code withValue}, and else 0
     */
    double replaceBySlopes(double[] predictors, double[] coordinates, double[] coordinateSlopes, boolean withValue);

    /**
     * The same derivatives in single precision, for predictors that are padded as {@link Lanes} needs.
     *
     * @param scratch three arrays as long as the predictors, which may be overwritten
     * @return the sum of the derivatives with respect to the predictors
     */
    double replaceBySlopes(
            float[] predictors, double[] coordinates, double[] coordinateSlopes, Lanes lanes, float[][] scratch);
}
