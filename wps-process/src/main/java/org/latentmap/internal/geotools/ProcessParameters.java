package org.latentmap.internal.geotools;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.geotools.api.data.Parameter;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.referencing.CRS;
import org.geotools.util.SimpleInternationalString;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.formats.FileFormat;
import org.latentmap.internal.results.Output;

/** An operation's inputs and outputs as GeoTools parameters, in types that GeoServer can encode. */
public record ProcessParameters(Documents documents) {
    /** GeoServer reads a RawData parameter's formats from this key. */
    public static final String MIME_TYPES = "mimeTypes";

    /** The key of an input's {@link Input.Kind}. */
    public static final String KIND = "latentmapKind";

    /** The MIME type of a file in any format. */
    public static final String ANY_FILE = "application/octet-stream";

    /** The key, on a layer that the process needs, of the input that may be given in its place. */
    private static final String ALTERNATIVE = "latentmapAlternative";

    /** Whether a request with these inputs lacks one that the process needs. */
    public static boolean isMissing(Parameter<?> input, Set<String> given) {
        return !given.contains(input.key)
                && (input.metadata.get(ALTERNATIVE) instanceof String other ? !given.contains(other) : input.required);
    }

    public Map<String, Parameter<?>> inputs(Operation operation) {
        Map<String, Parameter<?>> parameters = new LinkedHashMap<>();
        for (Input<?> input : ProcessInputs.of(operation)) {
            parameters.put(input.name(), input(input, operation));
            if (input.kind().isLayer()) {
                Parameter<?> file = layerFile(input);
                parameters.put(file.key, file);
            }
        }
        return parameters;
    }

    private Parameter<?> input(Input<?> input, Operation operation) {
        boolean needed = input.level() == Input.Level.OPERAND && !ProcessInputs.draws(operation);
        Map<String, Object> metadata = new HashMap<>(Map.of(KIND, input.kind()));
        String help = input.help();
        if (input.kind().isDocument()) {
            Output.Format format = input.kind() == Input.Kind.FIT ? Output.Format.FIT : Output.Format.JSON;
            metadata.put(MIME_TYPES, format.mimeType());
        }
        if (!input.choices().isEmpty()) {
            metadata.put(Parameter.OPTIONS, input.choices());
        }
        if (needed && input.kind().isLayer()) {
            metadata.put(ALTERNATIVE, ProcessInputs.fileInput(input.name()));
            help += " Either this or " + ProcessInputs.fileInput(input.name()) + " is required.";
        }
        if (documents.inGeoServer() && RequestBuilder.sendsUnused(input)) {
            help += " " + RequestBuilder.ADVICE;
        }
        return parameter(
                input.name(),
                type(input),
                input.title(),
                help,
                needed && !input.kind().isLayer(),
                input.repeats(),
                fallback(input),
                metadata);
    }

    private @Nullable Object fallback(Input<?> input) {
        String text = input.fallback();
        if (text == null || type(input) == String.class) {
            return text;
        }
        return type(input) == Double.class
                ? Double.valueOf(text)
                : input.reader().apply(text);
    }

    private Parameter<?> layerFile(Input<?> layer) {
        return parameter(
                ProcessInputs.fileInput(layer.name()),
                documents.type(),
                layer.title() + ", as a file",
                "Instead of " + layer.name() + ": " + FileFormat.tableFormatsInWords()
                        + ", which latentmap reads as its"
                        + " command line does. Send it inside the request, as text or base64.",
                false,
                false,
                null,
                Map.of(KIND, layer.kind(), MIME_TYPES, layerMimeTypes()));
    }

    /** The content decides how a layer's file is read, so these only tell clients what to offer. */
    private static String layerMimeTypes() {
        return Stream.concat(
                        FileFormat.ofTables().stream()
                                .filter(FileFormat::isAvailable)
                                .flatMap(format -> format.mimeTypes().stream().limit(1)),
                        Stream.of(ANY_FILE))
                .collect(Collectors.joining(","));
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
            // To make a Long, GeoServer cuts the text at its first comma or point, so that 1,000 becomes 1.
            case INTEGER -> documents.inGeoServer() ? Double.class : Long.class;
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
                repeats ? Input.MAX_REPEATS : 1,
                type.cast(fallback),
                metadata);
    }
}
