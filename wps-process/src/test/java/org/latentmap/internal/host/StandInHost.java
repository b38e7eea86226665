package org.latentmap.internal.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.RenderedImage;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.geotools.api.data.Parameter;
import org.geotools.api.feature.simple.SimpleFeatureType;
import org.geotools.api.feature.type.Name;
import org.geotools.api.filter.FilterFactory;
import org.geotools.api.filter.expression.Expression;
import org.geotools.api.referencing.crs.CoordinateReferenceSystem;
import org.geotools.coverage.grid.GridCoverage2D;
import org.geotools.data.collection.ListFeatureCollection;
import org.geotools.data.simple.SimpleFeatureCollection;
import org.geotools.factory.CommonFactoryFinder;
import org.geotools.feature.NameImpl;
import org.geotools.feature.simple.SimpleFeatureBuilder;
import org.geotools.feature.simple.SimpleFeatureTypeBuilder;
import org.geotools.filter.function.EnvFunction;
import org.geotools.gce.geotiff.GeoTiffWriter;
import org.geotools.geometry.jts.ReferencedEnvelope;
import org.geotools.process.ProcessFactory;
import org.geotools.process.Processors;
import org.geotools.referencing.CRS;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/**
 * Uses the processes as GeoServer does, through GeoTools alone. It runs in a JVM of its own, and prints what it finds as
 * properties. Its arguments are the survey, the rendering SLD and the folder of stored fits.
 */
public final class StandInHost {
    private StandInHost() {}

    public static void main(String[] arguments) throws Exception {
        Class<?> rawData = Class.forName("org.geoserver.wps.process.RawData");
        Set<Class<?>> encodable = Set.of(
                String.class,
                Long.class,
                Double.class,
                Boolean.class,
                ReferencedEnvelope.class,
                SimpleFeatureCollection.class,
                GridCoverage2D.class,
                rawData);
        Name map = new NameImpl("latent", "Map");
        ProcessFactory factory = Processors.createProcessFactory(map);
        List<String> faulty = new ArrayList<>();
        for (Name name : factory.getNames()) {
            Stream.of(factory.getParameterInfo(name), factory.getResultInfo(name, null))
                    .<Parameter<?>>flatMap(parameters -> parameters.values().stream())
                    .filter(each -> !encodable.contains(each.type)
                            || each.title.toString().isEmpty()
                            || each.description.toString().isEmpty())
                    .forEach(each -> faulty.add(name + " " + each.key));
        }
        print("faulty", faulty);

        Map<String, Object> outputs = factory.create(map)
                .execute(
                        Map.of(
                                "survey",
                                survey(Path.of(arguments[0])),
                                "items",
                                "q*",
                                "warmup",
                                40L,
                                "draws",
                                20L,
                                "cell",
                                50.0),
                        null);
        print("map", digest(outputs.get("exceedance")));
        for (String document : List.of("report", "summary", "exceedanceStyle", "fit")) {
            print(document, rawData.getMethod("getMimeType").invoke(outputs.get(document)));
        }
        byte[] fit = bytes(rawData, outputs.get("fit"));
        print("leaflet", new String(bytes(rawData, outputs.get("report")), UTF_8).contains("leaflet-container"));
        Object upload = Proxy.newProxyInstance(
                rawData.getClassLoader(),
                new Class<?>[] {rawData},
                (proxy, method, none) -> new ByteArrayInputStream(fit));
        print(
                "predict",
                digest(factory.create(new NameImpl("latent", "Predict"))
                        .execute(Map.of("fit", upload, "cell", 50.0), null)
                        .get("exceedance")));
        new GeoTiffWriter(new File(arguments[2], "map.tif")).write((GridCoverage2D) outputs.get("exceedance"), null);

        Files.write(Path.of(arguments[2], "town.lmfit"), fit);
        Element transformation = (Element) DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new File(arguments[1]))
                .getElementsByTagName("ogc:Function")
                .item(0);
        draw(
                "near",
                expression(transformation),
                new ReferencedEnvelope(-3_028_500, -3_027_500, 456_000, 457_000, CRS.decode("EPSG:3857")));
        draw(
                "world",
                expression(transformation),
                new ReferencedEnvelope(-2e7, 2e7, -2e7, 2e7, CRS.decode("EPSG:3857")));
        draw("elsewhere", expression(transformation), new ReferencedEnvelope(50, 60, 50, 60, CRS.decode("EPSG:4326")));
    }

    private static void draw(String label, Expression transformation, ReferencedEnvelope window) {
        EnvFunction.setLocalValues(Map.of("wms_bbox", window, "wms_width", 100));
        GridCoverage2D drawn = (GridCoverage2D) transformation.evaluate(null);
        print(
                label,
                drawn.getRenderedImage().getWidth() + " "
                        + Arrays.stream(values(drawn))
                                .filter(value -> value >= 0 && value <= 1)
                                .count());
    }

    private static Expression expression(Element element) {
        FilterFactory filters = CommonFactoryFinder.getFilterFactory();
        NodeList children = element.getChildNodes();
        return element.getTagName().equals("ogc:Literal")
                ? filters.literal(element.getTextContent())
                : filters.function(
                        element.getAttribute("name"),
                        IntStream.range(0, children.getLength())
                                .mapToObj(children::item)
                                .filter(Element.class::isInstance)
                                .map(child -> expression((Element) child))
                                .toArray(Expression[]::new));
    }

    /** In whichever axis order EPSG:4326 has in this JVM. */
    private static SimpleFeatureCollection survey(Path file) throws Exception {
        CoordinateReferenceSystem crs = CRS.decode("EPSG:4326");
        boolean northFirst = CRS.getAxisOrder(crs) == CRS.AxisOrder.NORTH_EAST;
        print("northFirst", northFirst);
        SimpleFeatureTypeBuilder builder = new SimpleFeatureTypeBuilder();
        builder.setName("households");
        builder.add("geom", Point.class, crs);
        IntStream.range(0, 4).forEach(item -> builder.add("q" + item, Integer.class));
        SimpleFeatureType type = builder.buildFeatureType();
        ListFeatureCollection features = new ListFeatureCollection(type);
        for (String line : Files.readAllLines(file).subList(1, 121)) {
            String[] cells = line.split(",", -1);
            Coordinate point = new Coordinate(
                    Double.parseDouble(cells[northFirst ? 2 : 1]), Double.parseDouble(cells[northFirst ? 1 : 2]));
            features.add(SimpleFeatureBuilder.build(
                    type,
                    List.of(new GeometryFactory().createPoint(point), cells[3], cells[4], cells[5], cells[6]),
                    cells[0]));
        }
        return features;
    }

    private static byte[] bytes(Class<?> rawData, Object document) throws Exception {
        return ((InputStream) rawData.getMethod("getInputStream").invoke(document)).readAllBytes();
    }

    private static double[] values(GridCoverage2D coverage) {
        RenderedImage image = coverage.getRenderedImage();
        return image.getData().getSamples(0, 0, image.getWidth(), image.getHeight(), 0, (double[]) null);
    }

    private static String digest(Object coverage) {
        return ((GridCoverage2D) coverage).getEnvelope2D() + " " + Arrays.hashCode(values((GridCoverage2D) coverage));
    }

    private static void print(String key, Object value) {
        System.out.println(key + "=" + value);
    }
}
