package org.latentmap.internal.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.formats.LayerChoice;
import org.latentmap.internal.formats.RasterFile;
import org.latentmap.internal.formats.TableFile;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.run.BadInputException;

/** Opens the files that a command line names, and remembers them so that no result overwrites one. */
final class InputFiles {
    private static final String LAYER_MARK = "|layername=";

    private final List<Path> paths = new ArrayList<>();

    /** The layer option, until the first layer has taken it. */
    private @Nullable String layer;

    InputFiles(@Nullable String layer) {
        this.layer = layer;
    }

    List<Path> paths() {
        return paths;
    }

    Object read(Input<?> input, List<String> typed) {
        List<Object> values = typed.stream()
                .flatMap(text -> input.kind() == Input.Kind.RASTER
                                && input.repeats()
                                && !Files.exists(Command.path(text.replaceFirst("^[^=,]*=", "")))
                        ? Arrays.stream(text.split(",", -1))
                        : Stream.of(text))
                .map(text -> read(input, text))
                .toList();
        return input.repeats() ? values : values.get(0);
    }

    private Object read(Input<?> input, String text) {
        if (input.kind().isLayer()) {
            int mark = text.lastIndexOf(LAYER_MARK);
            Path file = existing(input, mark < 0 ? text : text.substring(0, mark));
            LayerChoice choice = new LayerChoice(
                    mark < 0 ? layer : text.substring(mark + LAYER_MARK.length()),
                    input.kind().layer());
            layer = null;
            return TableFile.read(file, String.valueOf(file.getFileName()), choice);
        }
        if (input.kind() == Input.Kind.RASTER) {
            String[] named = Files.exists(Command.path(text)) ? new String[] {text} : text.split("=", 2);
            Path file = existing(input, named[named.length - 1]);
            return RasterFile.read(
                    file,
                    named.length == 2
                            ? named[0]
                            : String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ""));
        }
        Path file = existing(input, text);
        // Every fit has the same file name, so its folder is what tells it apart.
        Path absolute = file.toAbsolutePath().normalize();
        Path name = absolute.subpath(
                Math.max(0, absolute.getNameCount() - (input.kind() == Input.Kind.FIT ? 2 : 1)),
                absolute.getNameCount());
        return new Upload(name.toString(), () -> Files.newInputStream(file));
    }

    /** A folder of results stands for the fit in it. */
    private Path existing(Input<?> input, String text) {
        Path given = Command.path(text);
        Path file = input.kind() == Input.Kind.FIT && Files.isDirectory(given) ? given.resolve("fit.lmfit") : given;
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new BadInputException("The " + input.name() + " file " + file
                    + (Files.exists(file) ? " is not a file that can be read" : " does not exist")
                    + ". Check the path.");
        }
        paths.add(file);
        return file;
    }
}
