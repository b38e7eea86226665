package org.latentmap.internal.prediction;

import java.util.Locale;

/** A summary of the posterior at a point. */
public enum Surface {
    MEAN,
    MEDIAN,
    SD,
    /** The 2.5% quantile. */
    LOWER,
    /** The 97.5% quantile. */
    UPPER,
    /** The probability of lying beyond the {@link Threshold}, on the side that it names. */
    EXCEEDANCE;

    public static final int COUNT = values().length;

    /** Its place in an array of all surfaces. */
    @SuppressWarnings("EnumOrdinal") // The index is never stored.
    public int index() {
        return ordinal();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
