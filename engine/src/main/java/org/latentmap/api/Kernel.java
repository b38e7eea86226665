package org.latentmap.api;

/** How the correlation of a field falls with the distance between two places. From the exponential to the Gaussian, the field is ever smoother. */
public enum Kernel {
    /** The exponential function, whose correlation is 0.37 at the range and 0.05 at three times the range. */
    EXPONENTIAL,

    /** The Matérn function of order 1. */
    MATERN1,
    /** The Matérn function of order 3/2. */
    MATERN32,
    /** The Matérn function of order 5/2. */
    MATERN52,
    /** The squared exponential function. */
    GAUSSIAN,
    /** The spherical function, which is 0 beyond the range. */
    SPHERICAL
}
