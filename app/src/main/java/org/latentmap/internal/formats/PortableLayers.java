package org.latentmap.internal.formats;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Reprojection;
import org.latentmap.internal.geotools.Coverages;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.style.FeatureStyle;
import org.latentmap.internal.style.Ramp;
import org.latentmap.internal.style.RasterStyle;
import org.latentmap.internal.style.Style;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Copies of a run's layers for programs that cannot reproject, read GeoPackage or apply a raster style: Shapefiles and
 * ready-coloured GeoTIFFs in one CRS, listed in portable/layers.json.
 */
public final class PortableLayers {
    private static final String FOLDER = "portable/";

    /** A finer grid is thinned to this, since a picture is held whole in memory. */
    private static final double MOST_PIXELS = 16e6;

    private PortableLayers() {}

    public static void add(Results results, Crs crs) {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        for (Results.Layer layer : results.layers()) {
            String stem = layer.file().replaceFirst("\\.\\w+$", "");
            Product product = results.unlabelledFiles().get(layer.file());
            if (Objects.equals(
                    Crs.PLANE,
                    product instanceof Product.Raster raster
                            ? raster.crs()
                            : product instanceof Product.Features features
                                    ? requireNonNull(features.table().shapes()).crs()
                                    : null)) {
                results.warn("The maps are of a space that is not on the Earth, so they have no portable copies.");
                continue;
            }
            ObjectNode entry = list.addObject().put("title", layer.title()).put("main", layer.main());
            if (product instanceof Product.Raster) {
                RasterStyle style = (RasterStyle) results.styleOf(layer);
                results.file(
                        FOLDER + stem + ".tif",
                        new Product.Document(out -> writePicture(
                                (Product.Raster) requireNonNull(results.files().get(layer.file())), style, crs, out)));
                entry.put("file", stem + ".tif").put("look", "picture");
            } else if (product instanceof Product.Features features) {
                addShapefile(reprojected(features.table(), crs), stem, results.styleOf(layer), entry, results);
            }
        }
        results.file(FOLDER + "layers.json", Product.Document.text(list::toPrettyString));
    }

    private static void addShapefile(Table table, String stem, Style style, ObjectNode entry, Results results) {
        ShapefileWriter.parts(table)
                .forEach((extension, bytes) ->
                        results.file(FOLDER + stem + "." + extension, new Product.Document(out -> out.write(bytes))));
        entry.put("file", stem + ".shp").put("look", "outline").put("features", table.size());
        Style own = style;
        if (style instanceof FeatureStyle classed) {
            String field =
                    ShapefileWriter.fieldNames(table).get(table.columnNames().indexOf(classed.attribute()));
            Ramp ramp = classed.ramp();
            own = new FeatureStyle(classed.title(), field, ramp, classed.polygons());
            entry.put("look", classed.polygons() ? "polygons" : "points")
                    .put("field", field)
                    .put("low", ramp.hex(0))
                    .put("high", ramp.hex(ramp.classes() - 1));
        }
        String sld = own.sld(stem);
        results.file(FOLDER + stem + ".sld", Product.Document.text(() -> sld));
    }

    private static Table reprojected(Table table, Crs crs) {
        Table.Shapes shapes = requireNonNull(table.shapes());
        Crs from = requireNonNull(shapes.crs());
        List<Table.Row> rows = table.rows().stream()
                .map(row -> new Table.Row(
                        row.cells(),
                        row.geometry() == null ? null : Reprojection.shape(row.geometry(), from, crs, "map"),
                        0))
                .toList();
        return new Table(table.name(), table.columns(), rows, new Table.Shapes(shapes.type(), crs, false), List.of());
    }

    private static void writePicture(Product.Raster raster, RasterStyle style, Crs crs, OutputStream out)
            throws IOException {
        Band band = raster.bands().get(0);
        Grid source = band.grid();
        BufferedImage painted = style.paint(source.columns(), source.rows(), band::row);
        double cells = (double) source.columns() * source.rows();
        Envelope extent = Reprojection.shape(
                        new GeometryFactory().toGeometry(source.extent()), raster.crs(), crs, "map")
                .getEnvelopeInternal();
        Grid grid = crs.equals(raster.crs()) && cells <= MOST_PIXELS
                ? source
                : Grid.covering(extent, Math.sqrt(extent.getArea() / Math.min(2 * cells, MOST_PIXELS)));
        BufferedImage picture = new BufferedImage(grid.columns(), grid.rows(), BufferedImage.TYPE_4BYTE_ABGR);
        for (int row = 0; row < grid.rows(); row++) {
            Workers.stopIfCancelled();
            for (int column = 0; column < grid.columns(); column++) {
                Coordinate at = raster.crs()
                        .from(crs, new Coordinate(grid.centreX(column), grid.centreY(row)))
                        .orElse(new Coordinate(Double.NaN, Double.NaN));
                double x = (at.x - source.left()) / source.cell();
                double y = (source.top() - at.y) / source.cell();
                if (x >= 0 && x < source.columns() && y >= 0 && y < source.rows()) {
                    picture.setRGB(column, row, painted.getRGB((int) x, (int) y));
                }
            }
        }
        try (Scratch scratch = Scratch.create()) {
            Path file = scratch.folder().resolve("picture.tif");
            GeoTiffFile.write(Coverages.of(picture, grid, crs), raster.remark(), file);
            Files.copy(file, out);
        }
    }
}
