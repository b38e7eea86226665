package org.latentmap.internal.geotools;

import java.nio.FloatBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.formats.Coverages;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.table.FeatureTables;

/** Turns a run's results into the values that a host can encode, and sees that their temporary file is closed. */
record HostOutputs(Operation operation, Documents documents) {
    /**
     * Every output, with {@code main} first. The coverages read from the results, which are closed when the host has
     * disposed of them all.
     *
     * @param mainAlone whether the caller named the main output. Disposing of that one is then enough, since in a chain
     *     GeoServer sees no other.
     */
    ProcessResults all(Results results, Output main, boolean mainAlone) {
        Set<Output> inUse = ConcurrentHashMap.newKeySet();
        Map<String, Object> values = new LinkedHashMap<>();
        operation.outputs().stream()
                .sorted((one, other) -> Boolean.compare(other.equals(main), one.equals(main)))
                .forEachOrdered(output -> {
                    Product product = results.get(output.name());
                    if (product instanceof Product.Raster raster) {
                        inUse.add(output);
                        values.put(output.name(), new DisposableCoverage(Coverages.of(raster), () -> {
                            inUse.remove(output);
                            if (inUse.isEmpty() || (mainAlone && output.equals(main))) {
                                results.close();
                            }
                        }));
                    } else {
                        values.put(output.name(), encodable(product, output));
                    }
                });
        return new ProcessResults(values, results);
    }

    /** One output, copied into memory, so that the results can be closed at once. A style function draws a lone output. */
    Map<String, Object> only(Results results, Output output) {
        Product product = results.get(output.name());
        if (product instanceof Product.Raster raster) {
            product = new Product.Raster(
                    raster.name(),
                    raster.crs(),
                    raster.bandNames(),
                    raster.bands().stream().map(HostOutputs::copy).toList(),
                    raster.remark());
        } else if (product instanceof Product.Document document) {
            byte[] bytes = document.bytes();
            product = new Product.Document(out -> out.write(bytes));
        }
        return Map.of(output.name(), encodable(product, output));
    }

    private static Band copy(Band band) {
        Grid grid = band.grid();
        FloatBuffer values = FloatBuffer.allocate(grid.columns() * grid.rows());
        for (int row = 0; row < grid.rows(); row++) {
            values.put(band.row(row));
        }
        return Band.of(grid, values.array());
    }

    private Object encodable(Product product, Output output) {
        if (product instanceof Product.Raster raster) {
            return Coverages.of(raster);
        }
        if (product instanceof Product.Features features) {
            return FeatureTables.toFeatures(features.table());
        }
        return documents.wrap((Product.Document) product, output.format());
    }
}
