package org.latentmap.api;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;

/** The rule by which polygons are neighbours. Immutable. */
public final class Neighbours {
    private final boolean needsEdge;
    private final @Nullable Double snapMetres;

    private Neighbours(boolean needsEdge, @Nullable Double snapMetres) {
        this.needsEdge = needsEdge;
        this.snapMetres = snapMetres;
    }

    /** A shared corner makes neighbours. */
    public static Neighbours queen() {
        return new Neighbours(false, null);
    }

    /** Only a shared edge makes neighbours. */
    public static Neighbours rook() {
        return new Neighbours(true, null);
    }

    /** Lets polygons touch across a sliver of this width. By default it is a 200th of the smaller polygon's width. */
    public Neighbours withSnapMetres(double metres) {
        return new Neighbours(needsEdge, Limits.SNAP.require(metres));
    }

    /** Whether this is the {@link #rook} rule. */
    public boolean needsEdge() {
        return needsEdge;
    }

    /** See {@link #withSnapMetres}. */
    public Optional<Double> snapMetres() {
        return Optional.ofNullable(snapMetres);
    }
}
