package org.latentmap.internal.geotools;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.geo.View;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.text.Cells;

/** The inputs that a process has and its command has not, because only a server needs them. */
final class ProcessInputs {
    static final String OUTPUT = "output";

    /** An SLD can hold only text and the map window, so it names a fit in a folder that the server's operator chose. */
    static final Input<String> FIT_NAME = Input.text(
            "fit-name",
            Input.Kind.TEXT,
            "Name of a stored fit",
            "Instead of fit: one that the server's operator has stored, without its .lmfit. It gives only rasters and"
                    + " their styles, and the server may enlarge their cells.");

    static final Input<Boolean> TRUST_GEOJSON = Input.flag(
            "trust-geojson",
            "Trust GeoServer's GeoJSON reader",
            "That reader can turn a missing answer into 0. Set this only if no value is null, and every value of a"
                    + " property is of one type, with a decimal point in all or none.");

    private static final Input<Extent> VIEW = Input.extent(
            "view", "Map window", "For a rendering transformation: only what lies in this window is predicted.");
    private static final Input<Long> VIEW_WIDTH = Input.integer(
                    "view-width", "Width of the map window", "In pixels. It sets the size of the cells.", 1, 20_000)
            .orElse(512);

    private ProcessInputs() {}

    /** The operation's inputs, and then the process's own. Each layer among them also has a {@link #fileInput}. */
    static List<Input<?>> of(Operation operation) {
        List<Input<?>> inputs = new ArrayList<>(operation.inputs());
        if (draws(operation)) {
            inputs.addAll(List.of(FIT_NAME, VIEW, VIEW_WIDTH));
        }
        if (operation.inputs().stream().anyMatch(input -> input.kind().isLayer())) {
            inputs.add(TRUST_GEOJSON);
        }
        inputs.add(outputChoice(operation));
        return inputs;
    }

    /** The name of the input that takes this layer as a file, for latentmap's own readers. */
    static String fileInput(String layer) {
        return layer + "-file";
    }

    /** Whether a style can draw it from a stored fit. */
    static boolean draws(Operation operation) {
        return operation.inputs().get(0).kind() == Input.Kind.FIT
                && operation.outputs().get(0).format() == Output.Format.RASTER;
    }

    /** GeoServer takes a process's first output for a style, and often for RawDataOutput, whichever was asked for. */
    private static Input<Output> outputChoice(Operation operation) {
        List<String> names = operation.outputs().stream().map(Output::name).toList();
        return new Input<>(
                OUTPUT,
                Input.Kind.CHOICE,
                Input.Level.ADVANCED,
                "Main output",
                "The output to put first. With RawDataOutput, name the same one here, since GeoServer may return the"
                        + " first whichever was asked for. In a style, it is the one that is drawn.",
                names.get(0),
                names,
                false,
                value -> operation.outputs().stream()
                        .filter(output -> output.name().equalsIgnoreCase(Cells.text(value)))
                        .findFirst()
                        .orElseThrow(() -> new BadInputException("There is no output " + Words.quote(value)
                                + ". Choose one of " + String.join(", ", names) + ".")));
    }

    static Output mainOutput(Operation operation, Map<String, Object> values) {
        return valueOrDefault(outputChoice(operation), values);
    }

    static @Nullable View view(Map<String, Object> values) {
        Object window = values.get(VIEW.name());
        return window == null ? null : new View(VIEW.reader().apply(window), valueOrDefault(VIEW_WIDTH, values));
    }

    static <T> T valueOrDefault(Input<T> input, Map<String, Object> values) {
        return input.reader().apply(values.getOrDefault(input.name(), requireNonNull(input.fallback())));
    }
}
