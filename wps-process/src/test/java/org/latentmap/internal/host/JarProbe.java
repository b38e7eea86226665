package org.latentmap.internal.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.latentmap.internal.host.Requests.BRIEF;
import static org.latentmap.internal.host.Requests.base64;
import static org.latentmap.internal.host.Requests.document;
import static org.latentmap.internal.host.Requests.execute;
import static org.latentmap.internal.host.Requests.layer;
import static org.latentmap.internal.host.Requests.literal;
import static org.latentmap.internal.host.Requests.raw;
import static org.latentmap.internal.host.Requests.text;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.type.Name;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.feature.NameImpl;
import org.geotools.gce.geotiff.GeoTiffReader;
import org.geotools.gce.geotiff.GeoTiffWriter;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.ProcessException;
import org.geotools.process.ProcessFactory;
import org.geotools.process.Processors;
import org.geotools.referencing.CRS;

/**
 * Uses the built jar through the stand-in host, in a JVM of its own that has only GeoTools beside it, and prints what it
 * finds as properties. Its argument is the folder of stored fits, which also holds survey.zip.
 */
public final class JarProbe {
    private static final String OPTIONS = BRIEF + literal("cell", 50);

    private JarProbe() {}

    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        Class<?> rawData = Class.forName("org.geoserver.wps.process.RawData");
        ProcessFactory factory = Processors.createProcessFactory(new NameImpl("latent", "Map"));
        print("faulty", undescribable(factory, rawData));
        CoordinateReferenceSystem wgs84 = CRS.decode("EPSG:4326");
        print("northFirst", CRS.getAxisOrder(wgs84) == CRS.AxisOrder.NORTH_EAST);
        StandInHost host = new StandInHost(factory, rawData);
        host.layers.put("households", Surveys.features(wgs84));

        String items = literal("items", "worried..child_hungry");
        Map<String, Object> outputs = host.execute(execute(
                "Map",
                document("exceedance", "report", "summary", "exceedanceStyle", "fit"),
                layer("survey", "households"),
                items,
                OPTIONS));
        print("map", digest(outputs));
        for (String document : List.of("report", "summary", "exceedanceStyle", "fit")) {
            print(document, rawData.getMethod("getMimeType").invoke(outputs.get(document)));
        }
        print("leaflet", host.text(outputs.get("report")).contains("leaflet-container"));
        print(
                "nodata",
                nodataAsWritten(
                        (GridCoverage2D) outputs.get("exceedance"),
                        folder.resolve("map.tif").toFile()));
        byte[] fit = host.bytes(outputs.get("fit"));
        print(
                "predict",
                digest(host.execute(execute("Predict", raw("exceedance"), base64("fit", fit), literal("cell", 50)))));

        Map.of(
                        "csv", text("survey-file", Surveys.csv()) + items,
                        "geojson", text("survey-file", Surveys.geoJson()) + items,
                        "shapefile",
                                base64("survey-file", Files.readAllBytes(folder.resolve("survey.zip")))
                                        + literal("items", "q*"))
                .forEach((format, inputs) ->
                        print(format, digest(host.execute(execute("Map", raw("exceedance"), inputs, OPTIONS)))));

        try {
            byte[] gml = "<a xmlns:gml='http://www.opengis.net/gml'/>".getBytes(UTF_8);
            host.execute(execute("Map", raw("exceedance"), base64("survey-file", gml), items, OPTIONS));
        } catch (ProcessException refusal) {
            print("gml", refusal.getMessage());
        }

        Files.write(folder.resolve("town.lmfit"), fit);
        CoordinateReferenceSystem web = CRS.decode("EPSG:3857");
        draw("near", new ReferencedEnvelope(-3_028_500, -3_027_500, 456_000, 457_000, web));
        draw("world", new ReferencedEnvelope(-2e7, 2e7, -2e7, 2e7, web));
        draw("elsewhere", new ReferencedEnvelope(50, 60, 50, 60, wgs84));
    }

    /** GeoServer hides a process with a parameter that it cannot encode. */
    private static List<String> undescribable(ProcessFactory factory, Class<?> rawData) {
        Set<Class<?>> encodable = Set.of(
                String.class,
                Double.class,
                Boolean.class,
                ReferencedEnvelope.class,
                SimpleFeatureCollection.class,
                GridCoverage2D.class,
                rawData);
        List<String> faulty = new ArrayList<>();
        for (Name name : factory.getNames()) {
            Stream.of(factory.getParameterInfo(name), factory.getResultInfo(name, null))
                    .<Parameter<?>>flatMap(parameters -> parameters.values().stream())
                    .filter(each -> !encodable.contains(each.type)
                            || each.title.toString().isEmpty()
                            || each.description.toString().isEmpty())
                    .forEach(each -> faulty.add(name + " " + each.key));
        }
        return faulty;
    }

    private static double nodataAsWritten(GridCoverage2D coverage, File file) throws IOException {
        GeoTiffWriter writer = new GeoTiffWriter(file);
        writer.write(coverage, null);
        writer.dispose();
        return new GeoTiffReader(file).getMetadata().getNoData();
    }

    private static void draw(String label, ReferencedEnvelope window) {
        GridCoverage2D drawn = StandInRenderer.draw(StandInRenderer.style(Map.of()), window, 100);
        print(
                label,
                drawn.getRenderedImage().getWidth() + " "
                        + Arrays.stream(StandInRenderer.cells(drawn))
                                .filter(value -> value >= 0 && value <= 1)
                                .count());
    }

    private static String digest(Map<String, Object> outputs) {
        GridCoverage2D coverage = (GridCoverage2D) outputs.get("exceedance");
        return coverage.getEnvelope2D() + " " + Arrays.hashCode(StandInRenderer.cells(coverage));
    }

    private static void print(String key, Object value) {
        System.out.println(key + "=" + value);
    }
}
