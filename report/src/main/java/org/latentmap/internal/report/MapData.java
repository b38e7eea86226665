package org.latentmap.internal.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.style.Ramp;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;

/** What the page's map script draws, as JSON. Points are [y, x], as Leaflet takes them. */
final class MapData {
    /** A finer grid is shown by every so many cells, so that the page stays small. */
    private static final int MOST_PIXELS_PER_SIDE = 1200;

    private MapData() {}

    /** Safe inside a script element. */
    static String json(SpifaFit fit, MapView map) {
        Map<Coordinate, List<Integer>> places = IntStream.range(
                        0, map.households().size())
                .boxed()
                .collect(Collectors.groupingBy(map.households()::get, LinkedHashMap::new, Collectors.toList()));
        ObjectNode data = new ObjectMapper().createObjectNode();
        data.put("metresPerUnit", map.metresPerUnit());
        ArrayNode points = data.putArray("places");
        places.forEach((place, households) -> point(points, place).add(households.size()));

        ArrayNode factors = data.putArray("factors");
        MapView.Drawing drawing = map.drawing();
        ArrayNode sites = data.putArray("nextSites");
        drawing.nextSites().forEach(site -> point(sites, site));
        List<String> names = fit.model().factorNames();
        for (String name : Stream.concat(
                        names.stream(), drawing.layers().stream().map(MapView.Layer::subject))
                .distinct()
                .toList()) {
            ObjectNode factor = factors.addObject().put("name", name);
            ArrayNode layers = factor.putArray("layers");
            drawing.layers().stream()
                    .filter(layer -> layer.subject().equals(name))
                    .forEach(layer -> raster(layers.addObject(), layer));
            drawing.areas().stream()
                    .filter(areas -> areas.subject().equals(name))
                    .forEach(areas -> areas(layers.addObject(), areas));
            if (names.contains(name)) {
                scores(layers.addObject(), fit.scores().mean()[names.indexOf(name)], places.values());
            }
            ArrayNode hotspots = factor.putArray("hotspots");
            drawing.hotspots().stream()
                    .filter(hotspot -> hotspot.factor().equals(name))
                    .forEach(hotspot -> hotspot(hotspots.addObject(), hotspot));
        }
        return data.toString().replace("<", "\\u003c");
    }

    private static void raster(ObjectNode json, MapView.Layer layer) {
        Grid grid = layer.band().grid();
        int stride = (Math.max(grid.columns(), grid.rows()) - 1) / MOST_PIXELS_PER_SIDE + 1;
        int width = (grid.columns() - 1) / stride + 1;
        int height = (grid.rows() - 1) / stride + 1;
        BufferedImage image = layer.style().paint(width, height, y -> {
            float[] row = layer.band().row(Math.min(y * stride + stride / 2, grid.rows() - 1));
            float[] picked = new float[width];
            for (int x = 0; x < width; x++) {
                picked[x] = row[Math.min(x * stride + stride / 2, row.length - 1)];
            }
            return picked;
        });
        json.put("id", layer.id())
                .put("title", layer.style().title())
                .put("meaning", layer.meaning())
                .put("image", "data:image/png;base64," + Base64.getEncoder().encodeToString(png(image)));
        Envelope extent = new Grid(grid.left(), grid.top(), grid.cell() * stride, width, height).extent();
        ArrayNode bounds = json.putArray("bounds");
        point(bounds, new Coordinate(extent.getMinX(), extent.getMinY()));
        point(bounds, new Coordinate(extent.getMaxX(), extent.getMaxY()));
        legend(json, layer.style().ramp());
    }

    private static void scores(ObjectNode json, double[] scores, Collection<List<Integer>> places) {
        double[] means = places.stream()
                .mapToDouble(rows ->
                        rows.stream().mapToDouble(row -> scores[row]).average().orElseThrow())
                .toArray();
        Ramp ramp = Ramp.diverging(Arrays.stream(means).map(Math::abs).max().orElse(1));
        json.put("id", "scores")
                .put("title", "Score at the survey points")
                .put(
                        "meaning",
                        "The estimated score of the respondents at each point, averaged where there are several."
                                + " It includes what is particular to them, and so varies more than the area does.");
        ArrayNode classes = json.putArray("classes");
        Arrays.stream(means).forEach(mean -> classes.add(ramp.classOf(mean)));
        legend(json, ramp);
    }

    private static void legend(ObjectNode json, Ramp ramp) {
        ArrayNode legend = json.putArray("legend");
        for (int index = 0; index < ramp.classes(); index++) {
            legend.addObject().put("colour", ramp.hex(index)).put("label", ramp.label(index));
        }
    }

    private static void hotspot(ObjectNode json, Hotspot hotspot) {

        json.put("label", hotspot.label())
                .put("area", Words.area(hotspot.squareMetres()))
                .put("peak", hotspot.peak() > 0.99 ? "over 0.99" : Section.fixed(hotspot.peak(), 2));
        rings(json, hotspot.outline());
    }

    private static void areas(ObjectNode json, MapView.Areas areas) {
        Ramp ramp = Ramp.probability();
        json.put("id", "areas")
                .put("title", areas.title())
                .put("meaning", "For the mean over each area. The table below has more.");
        legend(json, ramp);
        ArrayNode list = json.putArray("areas");
        for (int area = 0; area < areas.labels().size(); area++) {
            double probability = areas.probabilities()[area];
            Geometry outline = areas.outlines().get(area);
            if (!Double.isNaN(probability)) {
                ObjectNode entry = list.addObject()
                        .put("label", areas.labels().get(area) + ": " + Section.fixed(probability, 2))
                        .put("colour", ramp.hex(ramp.classOf(probability)));
                rings(
                        entry,
                        TopologyPreservingSimplifier.simplify(
                                outline, outline.getEnvelopeInternal().getDiameter() / 500));
            }
        }
    }

    private static void rings(ObjectNode json, Geometry outline) {
        ArrayNode rings = json.putArray("rings");
        Geometry boundary = outline.getBoundary();
        for (int i = 0; i < boundary.getNumGeometries(); i++) {
            ArrayNode ring = rings.addArray();
            Arrays.stream(boundary.getGeometryN(i).getCoordinates()).forEach(corner -> point(ring, corner));
        }
    }

    private static ArrayNode point(ArrayNode into, Coordinate point) {
        return into.addArray().add(Math.rint(point.y * 100) / 100).add(Math.rint(point.x * 100) / 100);
    }

    private static byte[] png(BufferedImage image) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
