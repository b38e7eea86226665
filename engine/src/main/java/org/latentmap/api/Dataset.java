package org.latentmap.api;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A table or layer, and how to read its coordinates, ids and missing values. Immutable. */
public final class Dataset {
    private final Source source;
    private final List<String> missing;
    private final @Nullable String crs;
    private final @Nullable String x;
    private final @Nullable String y;
    private final @Nullable String id;

    private Dataset(
            Source source,
            List<String> missing,
            @Nullable String crs,
            @Nullable String x,
            @Nullable String y,
            @Nullable String id) {
        this.source = source;
        this.missing = missing;
        this.crs = crs;
        this.x = x;
        this.y = y;
        this.id = id;
    }

    /** Takes the coordinates from the geometry, or from columns named like lon and lat. */
    public static Dataset of(Source source) {
        return new Dataset(requireNonNull(source), List.of(), null, null, null, null);
    }

    /** Declares codes that mean no answer, such as -999. Empty cells, NA, NaN and null always do. */
    public Dataset withMissing(String... codes) {
        return new Dataset(source, Checks.texts("missing", codes), crs, x, y, id);
    }

    /** Gives the CRS of a file that states none, as a code such as EPSG:32719 or as well-known text. */
    public Dataset withCrs(String code) {
        return new Dataset(source, missing, Checks.crs(code), x, y, id);
    }

    /** Names the column of longitudes or eastings. */
    public Dataset withX(String column) {
        return new Dataset(source, missing, crs, Checks.text("x", column), y, id);
    }

    /** Names the column of latitudes or northings. */
    public Dataset withY(String column) {
        return new Dataset(source, missing, crs, x, Checks.text("y", column), id);
    }

    /** Names the column that labels the rows in the results. By default it is the column id, or the row's number. */
    public Dataset withId(String column) {
        return new Dataset(source, missing, crs, x, y, Checks.text("id", column));
    }

    /** Where the rows come from. */
    public Source source() {
        return source;
    }

    /** See {@link #withMissing}. */
    public List<String> missing() {
        return missing;
    }

    /** See {@link #withCrs}. */
    public Optional<String> crs() {
        return Optional.ofNullable(crs);
    }

    /** See {@link #withX}. */
    public Optional<String> x() {
        return Optional.ofNullable(x);
    }

    /** See {@link #withY}. */
    public Optional<String> y() {
        return Optional.ofNullable(y);
    }

    /** See {@link #withId}. */
    public Optional<String> id() {
        return Optional.ofNullable(id);
    }
}
