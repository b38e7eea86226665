package org.latentmap.internal.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.latentmap.internal.geo.NamedCoverage;
import org.latentmap.internal.run.BadInputException;

/** Reads a raster from a file in any {@link FileFormat} that holds one. */
public final class RasterFile {
    private RasterFile() {}

    /** The name is the raster's own, and stands for the file in messages. Its cells are read when they are asked for. */
    public static NamedCoverage read(Path path, String name) {
        try {
            SourceFile file = new SourceFile(path, name);
            // If it is in no such format, the usual reader says what is wrong with it.
            return FileFormat.of(file)
                    .filter(Predicate.not(FileFormat::holdsTables))
                    .orElse(FileFormat.GEOTIFF)
                    .readRaster(file);
        } catch (IOException e) {
            throw new BadInputException(
                    "The raster " + name + " cannot be read. Check the file and its permissions.", e);
        }
    }
}
