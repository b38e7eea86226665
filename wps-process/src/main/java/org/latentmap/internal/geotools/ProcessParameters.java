package org.latentmap.internal.geotools;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.geotools.api.data.Parameter;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.CRS;
import org.geotools.util.SimpleInternationalString;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Output;

/** An operation's inputs and outputs as GeoTools parameters, in types that GeoServer can encode. */
public record ProcessParameters(Documents documents) {
    /** GeoServer reads a RawData parameter's formats from this key. */
    public static final String MIME_TYPES = "mimeTypes";

    /** The key of an input's {@link Input.Kind}. */
    public static final String KIND = "latentmapKind";

    public Map<String, Parameter<?>> inputs(Operation operation) {
        Map<String, Parameter<?>> parameters = new LinkedHashMap<>();
        for (Input<?> input : RenderingInputs.with(operation)) {
            Map<String, Object> metadata = new HashMap<>(Map.of(KIND, input.kind()));
            if (input.kind().isDocument()) {
                Output.Format format = input.kind() == Input.Kind.FIT ? Output.Format.FIT : Output.Format.JSON;
                metadata.put(MIME_TYPES, format.mimeType());
            }
            if (!input.choices().isEmpty()) {
                metadata.put(Parameter.OPTIONS, input.choices());
            }
            boolean required = input.level() == Input.Level.OPERAND && !RenderingInputs.draws(operation);
            Object fallback = input.fallback() == null ? null : input.reader().apply(input.fallback());
            parameters.put(
                    input.name(),
                    parameter(
                            input.name(),
                            type(input),
                            input.title(),
                            input.help(),
                            required,
                            input.repeats(),
                            input.kind() == Input.Kind.TEXT ? input.fallback() : fallback,
                            metadata));
        }
        return parameters;
    }

    public Map<String, Parameter<?>> outputs(Operation operation) {
        Map<String, Parameter<?>> parameters = new LinkedHashMap<>();
        for (Output output : operation.outputs()) {
            Class<?> type = switch (output.format()) {
                case RASTER -> GridCoverage2D.class;
                case FEATURES -> SimpleFeatureCollection.class;
                default -> documents.type();
            };
            Map<String, Object> metadata = type == documents.type()
                    ? Map.of(MIME_TYPES, output.format().mimeType())
                    : Map.of();
            parameters.put(
                    output.name(),
                    parameter(output.name(), type, output.title(), output.title() + ".", true, false, null, metadata));
        }
        return parameters;
    }

    private Class<?> type(Input<?> input) {
        return switch (input.kind()) {
            case TEXT, COLUMN, COLUMNS, CHOICE, CRS -> String.class;
            case INTEGER -> Long.class;
            case NUMBER -> Double.class;
            case FLAG -> Boolean.class;
            case EXTENT -> ReferencedEnvelope.class;
            case RASTER -> GridCoverage2D.class;
            case POINTS, POLYGONS, TABLE -> SimpleFeatureCollection.class;
            case MODEL, FIT -> documents.type();
        };
    }

    private static <T> Parameter<T> parameter(
            String name,
            Class<T> type,
            String title,
            String help,
            boolean required,
            boolean repeats,
            @Nullable Object fallback,
            Map<String, Object> metadata) {
        return new Parameter<>(
                name,
                type,
                new SimpleInternationalString(title),
                new SimpleInternationalString(help),
                required,
                required ? 1 : 0,
                repeats ? Input.MOST_REPEATS : 1,
                type.cast(fallback),
                metadata);
    }
}
