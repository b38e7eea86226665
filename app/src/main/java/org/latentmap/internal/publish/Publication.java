package org.latentmap.internal.publish;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.formats.GeoPackageWriter;
import org.latentmap.internal.formats.GeoTiffFile;
import org.latentmap.internal.formats.LayerChoice;
import org.latentmap.internal.formats.PlainNames;
import org.latentmap.internal.formats.Scratch;
import org.latentmap.internal.formats.TableFile;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Point;

/**
 * The layers of a folder of results, ready to send.
 *
 * @param layers the files by the names that they get in GeoServer
 */
public record Publication(String workspace, Map<String, Path> layers) {
    private static final String NAME = "[A-Za-z_][\\w-]{0,63}";

    /** Takes every raster and vector file that has an SLD beside it. */
    public static Publication of(Path folder, String workspace, String prefix, List<String> skipped)
            throws IOException {
        if (!workspace.matches(NAME) || !(prefix.isEmpty() || prefix.matches("[A-Za-z_]\\w*"))) {
            throw new BadInputException(
                    "A workspace or prefix starts with a letter, and has only letters, digits and _. A"
                            + " workspace may also have -. Choose another than "
                            + Words.quote(workspace.matches(NAME) ? prefix : workspace) + ".");
        }
        if (!Files.isDirectory(folder)) {
            throw new BadInputException("The folder " + folder + " does not exist. Give the --out of an earlier run.");
        }
        List<Path> files;
        try (Stream<Path> all = Files.list(folder)) {
            files = all.filter(file -> file.toString().matches(".*\\.(tif|gpkg|geojson)") && Files.exists(style(file)))
                    .sorted()
                    .toList();
        }
        List<String> stems = files.stream().map(Publication::stem).toList();
        for (String name : skipped) {
            if (!stems.contains(name)) {
                throw new BadInputException("There is no layer " + Words.quote(name) + " to skip. The layers are "
                        + Words.some(stems, 40) + ".");
            }
        }
        List<String> names =
                PlainNames.of(stems.stream().map(stem -> prefix + stem).toList(), 100);
        Map<String, Path> layers = new LinkedHashMap<>();
        IntStream.range(0, files.size())
                .filter(i -> !skipped.contains(stems.get(i)))
                .forEach(i -> layers.put(names.get(i), files.get(i)));
        if (layers.isEmpty()) {
            throw new BadInputException(folder + " holds no styled layers. Give the --out of an earlier run of map.");
        }
        return new Publication(workspace, layers);
    }

    private static String stem(Path file) {
        return file.getFileName().toString().replaceFirst("\\.\\w+$", "");
    }

    private static Path style(Path file) {
        return file.resolveSibling(stem(file) + ".sld");
    }

    /** Goes on past a layer that fails, and returns whether all went well. */
    public boolean send(GeoServerRest rest, PrintWriter out, PrintWriter err) {
        try {
            rest.requireWorkspace(workspace);
        } catch (IOException e) {
            err.println("Error: " + e.getMessage() + ". Nothing was published.");
            return false;
        }
        List<String> failed = new ArrayList<>();
        layers.forEach((layer, file) -> {
            try {
                upload(rest, layer, file);
                rest.putStyle(workspace, layer, style(file));
                out.println(workspace + ":" + layer + "  " + rest.picture(workspace, layer));
                if (stem(file).equals("scores")) {
                    err.println(
                            "Warning: " + layer + " shows each respondent's place and scores to all who can see the"
                                    + " workspace. Restrict or delete it in GeoServer if they should not; --skip scores leaves it out.");
                }
            } catch (IOException | BadInputException e) {
                failed.add(layer);
                err.println("Failed: " + layer + ": " + e.getMessage());
            }
        });
        out.println("WMS: " + rest.capabilities(workspace));
        if (!failed.isEmpty()) {
            err.println("Error: " + failed.size() + " of " + Words.count(layers.size(), "layer") + " failed ("
                    + Words.some(failed) + "). The rest are published. It is safe to run this again.");
        }
        return failed.isEmpty();
    }

    private void upload(GeoServerRest rest, String layer, Path file) throws IOException {
        if (file.toString().endsWith(".tif")) {
            requireCode(GeoTiffFile.crs(file));
            rest.putRaster(workspace, layer, file);
            return;
        }
        Table table = TableFile.read(file, file.getFileName().toString(), new LayerChoice(null, Input.Kind.POINTS));
        requireCode(table.shapes() == null ? null : table.shapes().crs());
        try (Scratch scratch = Scratch.create()) {
            Path geoPackage = scratch.folder().resolve("layer.gpkg");
            GeoPackageWriter.write(typed(table, layer), geoPackage);
            rest.putFeatures(workspace, layer, geoPackage);
        }
    }

    /** GeoServer takes a CRS that it has no code for to be EPSG:4326, and would draw the layer in the wrong place. */
    private static void requireCode(@Nullable Crs crs) {
        if (crs == null || crs.epsg().isEmpty()) {
            throw new BadInputException(
                    "Its CRS has no EPSG code, which GeoServer needs. Reproject the survey to one that has.");
        }
    }

    /** The table under the layer's name, with the types that its values have. */
    private static Table typed(Table table, String layer) {
        int[] kept = IntStream.range(0, table.columns().size())
                .filter(column -> !table.columnNames().get(column).equals("fid"))
                .toArray();
        List<Table.Column> columns = Arrays.stream(kept)
                .mapToObj(column -> new Table.Column(
                        table.columnNames().get(column),
                        table.rows().stream().anyMatch(row -> row.cells()[column] instanceof Number)
                                ? Double.class
                                : String.class))
                .toList();
        List<Table.Row> rows = table.rows().stream()
                .map(row -> new Table.Row(
                        Arrays.stream(kept)
                                .mapToObj(column -> row.cells()[column])
                                .toArray(),
                        row.geometry(),
                        0))
                .toList();
        boolean points = rows.stream().anyMatch(row -> row.geometry() instanceof Point);
        Table.Shapes shapes = new Table.Shapes(
                points ? Point.class : MultiPolygon.class,
                requireNonNull(table.shapes()).crs(),
                false);
        return new Table(layer, columns, rows, shapes, List.of());
    }
}
