package org.latentmap.api;

import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;

/** A number of latent factors, or leave to choose it from the data. Immutable. */
public final class Factors {
    private final @Nullable Integer count;
    private final @Nullable Integer most;

    private Factors(@Nullable Integer count, @Nullable Integer most) {
        this.count = count;
        this.most = most;
    }

    /** So many factors, from 1 to 12. */
    public static Factors exactly(int count) {
        return new Factors((int) Limits.FACTORS.require(count), null);
    }

    /** The data choose the number. */
    public static Factors auto() {
        return new Factors(null, null);
    }

    /**
     * Tries no more factors than this when the number is chosen, and in the table that {@link Latentmap#explore} gives. For
     * a survey the default is 6. No more are ever tried than the number of items or variables allows.
     */
    public Factors tryingUpTo(int largest) {
        return new Factors(count, (int) Limits.MAX_FACTORS.require(largest));
    }

    /** The number, unless the data choose it. */
    public OptionalInt count() {
        return count == null ? OptionalInt.empty() : OptionalInt.of(count);
    }

    /** See {@link #tryingUpTo}. */
    public OptionalInt most() {
        return most == null ? OptionalInt.empty() : OptionalInt.of(most);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Factors that && Objects.equals(count, that.count) && Objects.equals(most, that.most);
    }

    @Override
    public int hashCode() {
        return Objects.hash(count, most);
    }

    /** The number, or "auto". */
    @Override
    public String toString() {
        return count == null ? "auto" : count.toString();
    }
}
