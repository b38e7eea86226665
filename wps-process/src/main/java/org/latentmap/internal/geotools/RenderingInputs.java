package org.latentmap.internal.geotools;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.geo.View;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/**
 * The inputs that let a style draw from a saved fit. An SLD can hold only text and the map window, so it names a fit in a
 * folder that the server's operator chose.
 */
public final class RenderingInputs {
    private static final String FOLDER_PROPERTY = "latentmap.fits";

    static final Input<String> FIT_NAME = Input.text(
            "fit-name",
            Input.Kind.TEXT,
            "Name of a stored fit",
            "Instead of fit: one that the server's operator has stored, without its .lmfit.");
    private static final Input<Extent> VIEW = Input.extent(
            "view", "Map window", "For a rendering transformation: only what lies in this window is predicted.");
    private static final Input<Long> VIEW_WIDTH = Input.integer(
                    "view-width", "Width of the map window", "In pixels. It sets the size of the cells.", 1, 20_000)
            .orElse(512);

    private RenderingInputs() {}

    /** All inputs of the operation's process. */
    public static List<Input<?>> with(Operation operation) {
        return draws(operation)
                ? Operation.join(operation.inputs(), List.of(FIT_NAME, VIEW, VIEW_WIDTH))
                : operation.inputs();
    }

    static boolean draws(Operation operation) {
        return operation.inputs().get(0).kind() == Input.Kind.FIT
                && operation.outputs().get(0).format() == Output.Format.RASTER;
    }

    static @Nullable View view(Map<String, Object> values) {
        Object window = values.get(VIEW.name());
        Object width = values.getOrDefault(VIEW_WIDTH.name(), requireNonNull(VIEW_WIDTH.fallback()));
        return window == null
                ? null
                : new View(VIEW.reader().apply(window), VIEW_WIDTH.reader().apply(width));
    }

    /** A name has no dot or slash, so it cannot lead out of the folder. */
    static Upload storedFit(String name) {
        String folder = System.getProperty(FOLDER_PROPERTY);
        if (folder == null) {
            throw new BadInputException(
                    "This server stores no fits. Send the fit itself, or ask its operator to set the"
                            + " system property " + FOLDER_PROPERTY + ".");
        }
        if (!name.matches("[A-Za-z0-9_-]{1,64}") || !Files.isRegularFile(Path.of(folder, name + ".lmfit"))) {
            throw new BadInputException("There is no stored fit named " + Words.quote(name)
                    + ". A name has only letters, digits, _ and -.");
        }
        return new Upload("The stored fit " + name, () -> Files.newInputStream(Path.of(folder, name + ".lmfit")));
    }
}
