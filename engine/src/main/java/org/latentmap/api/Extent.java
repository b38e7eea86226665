package org.latentmap.api;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;

/** A rectangle to map. Its x is the longitude or easting, whatever the axis order of its CRS. Immutable. */
public final class Extent {
    private final double minX;
    private final double minY;
    private final double maxX;
    private final double maxY;
    private final @Nullable String crs;

    private Extent(double minX, double minY, double maxX, double maxY, @Nullable String crs) {
        this.minX = minX;
        this.minY = minY;
        this.maxX = maxX;
        this.maxY = maxY;
        this.crs = crs;
    }

    /** A rectangle in the survey's CRS. */
    public static Extent of(double minX, double minY, double maxX, double maxY) {
        if (!(minX < maxX && minY < maxY && Double.isFinite((maxX - minX) * (maxY - minY)))) {
            throw Limits.refusal(
                    "extent", List.of(minX, minY, maxX, maxY), "finite, with each minimum below its maximum");
        }
        return new Extent(minX, minY, maxX, maxY, null);
    }

    /** Says that the coordinates are in this CRS, such as EPSG:4326. */
    public Extent withCrs(String code) {
        return new Extent(minX, minY, maxX, maxY, Checks.crs(code));
    }

    /** The western edge. */
    public double minX() {
        return minX;
    }

    /** The southern edge. */
    public double minY() {
        return minY;
    }

    /** The eastern edge. */
    public double maxX() {
        return maxX;
    }

    /** The northern edge. */
    public double maxY() {
        return maxY;
    }

    /** See {@link #withCrs}. */
    public Optional<String> crs() {
        return Optional.ofNullable(crs);
    }
}
