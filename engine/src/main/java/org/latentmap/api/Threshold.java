package org.latentmap.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;

/** The level that exceedance probabilities and hotspots are about, and on which side of it. Immutable. */
public final class Threshold {
    /** What a threshold is measured from. */
    public enum Origin {
        /** The model's 0. */
        MODEL,
        /** The average over the survey's respondents or items. */
        SURVEY
    }

    private final double value;
    private final boolean below;
    private final @Nullable Origin origin;

    private Threshold(double value, boolean below, @Nullable Origin origin) {
        this.value = Limits.THRESHOLD.require(value);
        this.below = below;
        this.origin = origin;
    }

    /** Asks where a factor is above this value. By default 1 is one standard deviation of the factor. */
    public static Threshold above(double value) {
        return new Threshold(value, false, null);
    }

    /** Asks where a factor is below this value. */
    public static Threshold below(double value) {
        return new Threshold(value, true, null);
    }

    /**
     * Says what the value is measured from. By default that is the survey's average for a {@link LocatedItemsModel}, and the
     * model's 0 for a {@link SpifaModel}. For the other models the two are the same.
     */
    public Threshold relativeTo(Origin zero) {
        return new Threshold(value, below, requireNonNull(zero));
    }

    /** The level. */
    public double value() {
        return value;
    }

    /** Whether it was made by {@link #below}. */
    public boolean isBelow() {
        return below;
    }

    /** See {@link #relativeTo}. */
    public Optional<Origin> origin() {
        return Optional.ofNullable(origin);
    }
}
