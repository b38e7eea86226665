package org.latentmap.internal.spifa.approximate;

/** The models that are fitted by expectation propagation. */
enum Variant {
    /** The model that the sampler fits.  */
    FACTORS,

    /** The factors, and each item's own field, cluster effects and covariate curves. */
    ITEM_FIELDS,

    /** The same with no field at all, so that only the covariates predict. */
    COVARIATES
}
