package org.latentmap.internal.spifa.model;

/** When a model gives its items fields and covariate curves of their own. The factors' maps never depend on it. */
public enum ItemFieldRule {
    /** Where answers are predicted. */
    AUTO,

    /** In every fit, so that its summary and report always show them. */
    ALL,

    /** Never. Answers are predicted from the factors alone. */
    NONE
}
