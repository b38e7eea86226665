package org.latentmap.api;

import java.io.IOException;
import java.nio.file.Path;

/** One surface on a grid of square cells. Row 0 is at the top. It can be read until its {@link Result} is closed. */
public interface Raster {
    /** The grid's CRS, as a code such as EPSG:32719, or else as well-known text. */
    String crs();

    /** The x of the grid's left edge, in the units of its CRS. */
    double left();

    /** The y of the grid's top edge, in the units of its CRS. */
    double top();

    /** The side of a cell, in the units of its CRS. */
    double cellSize();

    /** The number of cells from left to right. */
    int columns();

    /** The number of cells from top to bottom. */
    int rows();

    /** A new array of one row's values, with NaN where nothing is mapped. */
    float[] row(int row);

    /** Writes a GeoTIFF of 32-bit floats, with -9999 where nothing is mapped. A file of that name is replaced. */
    void writeGeoTiff(Path file) throws IOException;
}
