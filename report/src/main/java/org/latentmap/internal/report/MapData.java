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
        for (int k = 0; k < fit.model().factors().size(); k++) {
            String name = fit.model().factors().get(k).name();
            ObjectNode factor = factors.addObject().put("name", name);
            ArrayNode layers = factor.putArray("layers");
            map.layers().stream()
                    .filter(layer -> layer.factor().equals(name))
                    .forEach(layer -> raster(layers.addObject(), layer));
            scores(layers.addObject(), fit.scores().mean()[k], places.values());
            ArrayNode hotspots = factor.putArray("hotspots");
            map.hotspots().stream()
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
        json.put("id", layer.surface().label())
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
        double area = hotspot.squareMetres();
        json.put("label", hotspot.label())
                .put("area", area < 1e6 ? Words.digits(area / 1e4, 3) + " ha" : Words.digits(area / 1e6, 3) + " km²")
                .put("peak", hotspot.peak() > 0.99 ? "over 0.99" : FitSections.fixed(hotspot.peak(), 2));
        ArrayNode rings = json.putArray("rings");
        Geometry boundary = hotspot.outline().getBoundary();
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
