package org.latentmap.internal.formats;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import org.geotools.api.parameter.GeneralParameterValue;
import org.geotools.api.parameter.ParameterValue;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.coverage.grid.io.AbstractGridFormat;
import org.geotools.coverage.grid.io.imageio.GeoToolsWriteParams;
import org.geotools.gce.geotiff.GeoTiffReader;
import org.geotools.gce.geotiff.GeoTiffWriteParams;
import org.geotools.gce.geotiff.GeoTiffWriter;
import org.geotools.util.factory.Hints;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.run.BadInputException;

/** Writes a coverage as a tiled, deflated GeoTIFF. */
public final class GeoTiffFile {
    private static final int TILE = 256;

    private GeoTiffFile() {}

    /** Its cells are read when they are asked for. */
    public static Input.Coverage read(Path file, String name) {
        try {
            Hints hints = new Hints(Hints.FORCE_LONGITUDE_FIRST_AXIS_ORDER, true);
            return new Input.Coverage(name, requireNonNull(new GeoTiffReader(file.toFile(), hints).read(null)));
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(
                    "The raster " + name + " is not a whole GeoTIFF with a CRS. Export it again as one.", e);
        }
    }

    public static Crs crs(Path file) throws IOException {
        GeoTiffReader reader = new GeoTiffReader(file.toFile());
        try {
            return Crs.of(reader.getCoordinateReferenceSystem());
        } finally {
            reader.dispose();
        }
    }

    public static void write(GridCoverage2D coverage, Path file) throws IOException {
        GeoTiffWriteParams options = new GeoTiffWriteParams();
        options.setTilingMode(GeoTiffWriteParams.MODE_EXPLICIT);
        options.setTiling(TILE, TILE);
        options.setCompressionMode(GeoTiffWriteParams.MODE_EXPLICIT);
        options.setCompressionType("ZLib");
        // The lowest digits of a float are noise, so harder work gains next to nothing.
        options.setCompressionQuality(0.1f);
        ParameterValue<GeoToolsWriteParams> parameter = AbstractGridFormat.GEOTOOLS_WRITE_PARAMS.createValue();
        parameter.setValue(options);
        GeoTiffWriter writer = new GeoTiffWriter(file.toFile());
        try {
            writer.write(coverage, new GeneralParameterValue[] {parameter});
        } finally {
            writer.dispose();
        }
    }
}
