package org.latentmap.internal.catalogue;

import java.util.List;
import java.util.function.Function;
import org.geotools.coverage.grid.GridCoverage2D;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.formats.LayerChoice;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.geo.NamedCoverage;
import org.latentmap.internal.geo.RasterValues;
import org.latentmap.internal.limits.Limits;
import org.latentmap.internal.limits.OpenRange;
import org.latentmap.internal.limits.WholeRange;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;

/**
 * One input of an operation. The command line's option, the WPS input and the toolboxes' field all come from this.
 *
 * @param fallback the default, as it would be typed; null if leaving it out has a meaning that the help gives
 * @param reader turns text, or a value of the kind's own type, into the checked value
 */
public record Input<T>(
        String name,
        Kind kind,
        Level level,
        String title,
        String help,
        @Nullable String fallback,
        List<String> choices,
        boolean repeats,
        Function<Object, T> reader) {

    /** How often an input that repeats may be given. */
    public static final int MAX_REPEATS = 50;

    /** What a form should offer for it. */
    public enum Kind {
        TEXT,
        /** A column of the operation's first layer. */
        COLUMN,
        COLUMNS,
        CHOICE,
        INTEGER,
        NUMBER,
        FLAG,
        CRS,
        EXTENT,
        POINTS,
        POLYGONS,
        /** A layer that need have no geometry. */
        TABLE,
        RASTER,
        MODEL,
        FIT;

        public boolean isLayer() {
            return this == POINTS || this == POLYGONS || this == TABLE;
        }

        /** What a file must hold for an input of this kind, which must be a layer. */
        public LayerChoice.Kind layer() {
            return switch (this) {
                case POINTS -> LayerChoice.Kind.POINTS;
                case POLYGONS -> LayerChoice.Kind.POLYGONS;
                case TABLE -> LayerChoice.Kind.TABLE;
                default -> throw new IllegalStateException(this + " is not a layer.");
            };
        }

        public boolean isFile() {
            return isLayer() || isDocument() || this == RASTER;
        }

        public boolean isDocument() {
            return this == MODEL || this == FIT;
        }
    }

    /** How prominent it is. */
    public enum Level {
        /** Required, and given without a name on the command line. */
        OPERAND,
        USUAL,
        ADVANCED
    }

    private static <T> Input<T> of(String name, Kind kind, String title, String help, Function<Object, T> reader) {
        return new Input<>(name, kind, Level.USUAL, title, help, null, List.of(), false, reader);
    }

    public static Input<String> text(String name, Kind kind, String title, String help) {
        return of(name, kind, title, help, Cells::text);
    }

    public static Input<Table> layer(String name, Kind kind, String title, String help) {
        return of(name, kind, title, help, Table.class::cast);
    }

    public static Input<Upload> document(String name, Kind kind, String title, String help) {
        return of(name, kind, title, help, Upload.class::cast);
    }

    /** Its value is the raster's bands. */
    public static Input<List<RasterValues>> raster(String name, String title, String help) {
        return of(
                name,
                Kind.RASTER,
                title,
                help,
                value -> value instanceof NamedCoverage given
                        ? RasterValues.of(given.name(), given.coverage())
                        : RasterValues.of(((GridCoverage2D) value).getName().toString(), (GridCoverage2D) value));
    }

    public static Input<Crs> crs(String name, String title, String help) {
        return of(name, Kind.CRS, title, help, value -> value instanceof Crs crs ? crs : Crs.parse(Cells.text(value)));
    }

    public static Input<Extent> extent(String name, String title, String help) {
        return of(
                name,
                Kind.EXTENT,
                title,
                help,
                value -> value instanceof Extent extent ? extent : Extent.parse(Cells.text(value)));
    }

    public static Input<Boolean> flag(String name, String title, String help) {
        Function<Object, Boolean> reader = value -> switch (Cells.folded(value)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw Limits.refusal(name, value, "true or false");
        };
        return of(name, Kind.FLAG, title, help, reader).orElse("false");
    }

    public static Input<String> choice(String name, String title, String help, String... choices) {
        List<String> allowed = List.of(choices);
        return new Input<>(name, Kind.CHOICE, Level.USUAL, title, help, null, allowed, false, value -> {
            if (!allowed.contains(Cells.folded(value))) {
                throw Limits.refusal(name, value, "one of " + String.join(", ", allowed));
            }
            return Cells.folded(value);
        });
    }

    public static Input<Long> integer(String name, String title, String help, long least, long most) {
        return integer(new WholeRange(name, least, most), title, help);
    }

    public static Input<Long> integer(WholeRange range, String title, String help) {
        return of(
                range.name(),
                Kind.INTEGER,
                title,
                help,
                value -> range.require(Cells.number(value).orElse(Double.NaN), value));
    }

    /** A number strictly between the bounds, which may be infinite. */
    public static Input<Double> number(String name, String title, String help, double above, double below) {
        return number(new OpenRange(name, above, below), title, help);
    }

    public static Input<Double> number(OpenRange range, String title, String help) {
        return of(
                range.name(),
                Kind.NUMBER,
                title,
                help,
                value -> range.require(Cells.number(value).orElse(Double.NaN), value));
    }

    public Input<T> orElse(Object value) {
        return new Input<>(name, kind, level, title, help, Cells.text(value), choices, repeats, reader);
    }

    public Input<T> at(Level other) {
        return new Input<>(name, kind, other, title, help, fallback, choices, repeats, reader);
    }

    public <U> Input<U> map(Function<T, U> further) {
        return new Input<>(name, kind, level, title, help, fallback, choices, repeats, reader.andThen(further));
    }

    /** Takes a list of values, or one. */
    public Input<List<T>> repeated() {
        return new Input<>(name, kind, level, title, help, fallback, choices, true, value -> {
            List<?> values = value instanceof List<?> list ? list : List.of(value);
            if (values.isEmpty() || values.size() > MAX_REPEATS) {
                throw Limits.refusal(name, values.size(), "given 1 to " + MAX_REPEATS + " times");
            }
            return values.stream().map(reader).toList();
        });
    }

    public Input<T> advanced() {
        return at(Level.ADVANCED);
    }
}
