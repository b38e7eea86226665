package org.latentmap.internal.catalogue;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.RasterValues;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.table.Table;

/** The checked inputs of one run. */
public final class Arguments {
    private final Operation operation;
    private final Map<String, Object> given = new HashMap<>();
    private final Caller caller;

    /**
     * Checks the values. Null and blank text count as not given.
     *
     * @param values by input name: text, numbers, {@link Table}s and {@link Upload}s
     */
    public Arguments(Operation operation, Map<String, ?> values, Caller caller) {
        this.operation = operation;
        this.caller = caller;
        for (Input<?> input : operation.inputs()) {
            Object value = values.get(input.name());
            if (value != null && !(value instanceof String text && text.isBlank())) {
                if (value instanceof Table table) {
                    caller.requireRows(table);
                }
                given.put(input.name(), input.reader().apply(value));
            } else if (input.level() == Input.Level.OPERAND) {
                throw new BadInputException("The input '" + input.name() + "' is required. " + input.help());
            }
        }
    }

    public Operation operation() {
        return operation;
    }

    public Caller caller() {
        return caller;
    }

    /** Whether the caller gave it. */
    public boolean has(Input<?> input) {
        return given.containsKey(input.name());
    }

    /** Whether the caller gave it, and not as its default. */
    public boolean isChanged(Input<?> input) {
        return !find(input).equals(fallback(input));
    }

    /** What the caller gave, or else the default. */
    @SuppressWarnings("unchecked") // The value came from this input's reader.
    public <T> Optional<T> find(Input<T> input) {
        return Optional.ofNullable((T) given.get(input.name())).or(() -> fallback(input));
    }

    private static <T> Optional<T> fallback(Input<T> input) {
        return Optional.ofNullable(input.fallback()).map(input.reader());
    }

    /** As {@link #find}, but empty for an input that is not the operation's own, though it may have one of that name. */
    public <T> Optional<T> findOwn(Input<T> input) {
        return operation.inputs().contains(input) ? find(input) : Optional.empty();
    }

    /** For an input that is required or has a default. */
    public <T> T get(Input<T> input) {
        return find(input).orElseThrow();
    }

    /** Every input that has a value, as a number, a boolean or text. */
    public Map<String, Object> settings() {
        Map<String, Object> settings = new LinkedHashMap<>();
        for (Input<?> input : operation.inputs()) {
            find(input).ifPresent(value -> settings.put(input.name(), plain(value)));
        }
        return settings;
    }

    private static Object plain(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Arguments::plain).toList();
        }
        if (value instanceof RasterValues raster) {
            return raster.name();
        }
        if (value instanceof Table table) {
            return table.name();
        }
        if (value instanceof Upload upload) {
            return upload.name();
        }
        if (value instanceof Crs crs) {
            return crs.code();
        }
        return value instanceof Number || value instanceof Boolean ? value : value.toString();
    }
}
