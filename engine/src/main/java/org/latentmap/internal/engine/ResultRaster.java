package org.latentmap.internal.engine;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.latentmap.api.Raster;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.results.WholeFile;

/**
 * A raster of one band as the public API gives it out.
 *
 * @param requireOpen throws once the values can no longer be read
 */
record ResultRaster(Product.Raster product, Runnable requireOpen) implements Raster {
    private Grid grid() {
        return product.bands().get(0).grid();
    }

    @Override
    public String crs() {
        return product.crs().code();
    }

    @Override
    public double left() {
        return grid().left();
    }

    @Override
    public double top() {
        return grid().top();
    }

    @Override
    public double cellSize() {
        return grid().cell();
    }

    @Override
    public int columns() {
        return grid().columns();
    }

    @Override
    public int rows() {
        return grid().rows();
    }

    @Override
    public float[] row(int row) {
        requireOpen.run();
        float[] values = product.bands().get(0).row(Objects.checkIndex(row, rows()));
        for (int column = 0; column < values.length; column++) {
            if (values[column] == Band.NODATA) {
                values[column] = Float.NaN;
            }
        }
        return values;
    }

    @Override
    public void writeGeoTiff(Path file) throws IOException {
        requireOpen.run();
        WholeFile.write(product, file);
    }

    @Override
    public String toString() {
        return product.name();
    }
}
