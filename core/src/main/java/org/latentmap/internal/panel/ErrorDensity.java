package org.latentmap.internal.panel;

/**
 * The terms of the log posterior that depend on the kind of errors. Each method returns the value of its terms, and adds
 * their derivatives to {@code slope}: with respect to the atanh of an autocorrelation, and to any other parameter itself.
 */
interface ErrorDensity {
    static ErrorDensity of(PanelData data, PanelModel model) {
        return model.hasLastingErrors() ? new LastingErrors(data, model) : new FreshErrors(data);
    }

    /** The terms that take the factors' moments, with the determinant that integrating the factors out leaves. */
    double addSmoothedTerms(
            PanelParameters now,
            Smoother smoother,
            RegionCovariance.Whitened whitened,
            FactorMoments factors,
            PanelParameters slope);

    /** The other terms, such as the determinant of the errors' covariance. */
    double addOtherTerms(PanelParameters now, PanelParameters slope);
}
