package org.latentmap.internal.wps;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.geotools.api.data.Parameter;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.geotools.ProcessParameters;
import org.latentmap.internal.run.Words;

/**
 * A checked Execute request, whether it came as XML or as KVP.
 *
 * @param raw whether the one output is the whole response
 * @param stored whether the client will ask for the status, and not wait
 */
record Execute(
        Offering offering,
        Map<String, List<Value>> inputs,
        List<Wanted> outputs,
        boolean raw,
        boolean stored,
        boolean lineage) {

    /** What was sent for an input. */
    sealed interface Value {}

    /** Text. A bounding box is in the form that {@link Extent#parse} reads. */
    record Literal(String text) implements Value {}

    /** Data that came with the request, and is now in a file. */
    record Inline(Path file, boolean base64) implements Value {}

    /** Data to fetch, by POST if there is a body. */
    record Reference(String href, @Nullable Path body) implements Value {}

    /** An output, and the name of its file among the job's. */
    record Wanted(String name, String mimeType, boolean byReference, String file) {}

    /** Refuses what the process does not take. No outputs means all of them. */
    Execute {
        Map<String, Parameter<?>> declared = offering.inputs();
        inputs.forEach((name, values) -> {
            Parameter<?> parameter = declared.get(name);
            if (parameter == null) {
                throw OwsException.invalid(
                        name,
                        offering.identifier() + " has no input " + Words.quote(name) + ". Its inputs are "
                                + String.join(", ", declared.keySet()) + ".");
            }
            if (values.size() > parameter.maxOccurs) {
                throw OwsException.invalid(
                        name, "The input " + name + " is given too often. Give a list once, with commas.");
            }
            if (!(values.get(0) instanceof Literal)
                    && Offering.mimeTypes(parameter, true).isEmpty()) {
                throw OwsException.invalid(name, "The input " + name + " takes a plain value. Send it as LiteralData.");
            }
        });
        for (Parameter<?> parameter : declared.values()) {
            if (ProcessParameters.isMissing(parameter, inputs.keySet())) {
                throw OwsException.missing(parameter.key);
            }
        }
        if (outputs.isEmpty()) {
            outputs = offering.outputs().keySet().stream()
                    .map(name -> wanted(offering, name, null, stored))
                    .toList();
        }
        if (outputs.stream().map(Wanted::name).distinct().count() < outputs.size()
                || (raw && (outputs.size() > 1 || stored))) {
            throw OwsException.invalid(
                    "ResponseForm", "Ask for each output once. A raw response is one output, and is not stored.");
        }
    }

    static Wanted wanted(Offering offering, String name, @Nullable String asked, boolean byReference) {
        Parameter<?> output = offering.outputs().get(name);
        if (output == null) {
            throw OwsException.invalid(
                    name,
                    offering.identifier() + " has no output " + Words.quote(name) + ". Its outputs are "
                            + String.join(", ", offering.outputs().keySet()) + ".");
        }
        List<String> offered = Offering.mimeTypes(output, false);
        String mimeType = offered.stream()
                .filter(type -> asked == null || bare(type).equals(bare(asked)))
                .findFirst()
                .orElseThrow(() -> OwsException.invalid(
                        name,
                        "The output " + name + " does not come as " + Words.quote(asked) + ". Choose from "
                                + String.join(", ", offered) + "."));
        return new Wanted(name, mimeType, byReference, name + "." + Offering.extension(output, mimeType));
    }

    /** A query string may have turned a plus into a space. */
    private static String bare(String mimeType) {
        return mimeType.toLowerCase(Locale.ROOT)
                .replaceAll(";\\s*(application=geotiff|subtype=geotiff|charset=.*)|[ +]", "");
    }

    static void add(Map<String, List<Value>> inputs, String name, Value value) {
        inputs.computeIfAbsent(name, first -> new ArrayList<>()).add(value);
    }

    /** Binary data is taken as base64 even if the client does not say so. */
    static Inline inline(Path file, @Nullable String mimeType, @Nullable String encoding) {
        return new Inline(file, "base64".equalsIgnoreCase(encoding) || (mimeType != null && isBinary(mimeType)));
    }

    /** Clients have names of their own for the offered formats, such as application/x-zip-compressed and image/geotiff. */
    private static boolean isBinary(String mimeType) {
        return Offering.isBinary(mimeType)
                || mimeType.matches("(?i)image/.*|.*(zip|zip-compressed|sqlite3?|gpkg|geopackage|octet-stream)");
    }

    /** Two corners in the axis order that the CRS's name implies. */
    static Literal box(List<String> numbers, @Nullable String crs) {
        if (numbers.size() != 4) {
            throw OwsException.invalid("BoundingBoxData", "A bounding box needs two corners of two numbers each.");
        }
        IntStream order = crs != null && Crs.namesNorthFirst(crs) ? IntStream.of(1, 0, 3, 2) : IntStream.range(0, 4);
        return new Literal(
                order.mapToObj(numbers::get).collect(Collectors.joining(",")) + (crs == null ? "" : "," + crs));
    }

    static boolean flag(String name, @Nullable String value) {
        if (value != null && !value.matches("(?i)true|false|0|1")) {
            throw OwsException.invalid(name, name + " must be true or false, not " + Words.quote(value) + ".");
        }
        return value != null && value.matches("(?i)true|1");
    }
}
