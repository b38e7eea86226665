package org.latentmap.internal.areas;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.geo.MapCrs;
import org.latentmap.internal.geo.Reprojection;
import org.latentmap.internal.mapping.HotspotRule;
import org.latentmap.internal.mapping.PolygonLayer;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.results.FileStems;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.results.StyleFile;
import org.latentmap.internal.results.TableBuilder;
import org.latentmap.internal.style.FeatureStyle;
import org.latentmap.internal.style.Ramp;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Values of regions as styled layers, and as the report's map. */
public final class Choropleths {
    private final Regions regions;
    private final Crs mapCrs;
    private final MapView.Outlines outlines;
    private final MapView.Drawing drawing;
    private final Results results;

    public Choropleths(Regions regions, Crs mapCrs, MapView.Drawing drawing, Results results) {
        this.regions = regions;
        this.mapCrs = mapCrs;
        this.drawing = drawing;
        this.results = results;
        outlines = new MapView.Outlines(
                regions.ids(), regions.shapes().stream().map(this::projected).toList());
    }

    public static Crs mapCrs(Regions regions) {
        Locations centres = regions.centres();
        return MapCrs.of(centres, centres.locatedRows());
    }

    /** A far-off part that the map's projection does not reach is left off the map. */
    private Geometry projected(Geometry shape) {
        Geometry[] parts = IntStream.range(0, shape.getNumGeometries())
                .mapToObj(shape::getGeometryN)
                .filter(part -> Arrays.stream(part.getEnvelope().getCoordinates())
                        .allMatch(corner -> mapCrs.from(regions.crs(), corner).isPresent()))
                .map(part ->
                        Reprojection.moved(part, corner -> Reprojection.point(corner, regions.crs(), mapCrs, "region")))
                .toArray(Geometry[]::new);
        return PolygonLayer.polygonsOf(shape.getFactory().createGeometryCollection(parts));
    }

    /** One scale for all the values, by time and then region. */
    public static Ramp ramp(Surface surface, double[][] values) {
        DoubleSummaryStatistics span =
                Arrays.stream(values).flatMapToDouble(Arrays::stream).summaryStatistics();
        // The outer classes are open, so a few extreme regions need not wash out the rest.
        double large = Vectors.quantile(
                Arrays.stream(values)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .sorted()
                        .toArray(),
                0.98);
        return surface == Surface.EXCEEDANCE
                ? Ramp.probability()
                : surface == Surface.SD ? Ramp.sequential(span.getMin(), large) : Ramp.diverging(large);
    }

    /**
     * One map, perhaps at several times.
     *
     * @param id such as "mean"
     * @param times their labels, of which {@code now} is the last observed one
     * @param values by time, then region
     */
    public record Theme(
            String subject,
            String id,
            String title,
            String meaning,
            Ramp ramp,
            List<String> times,
            int now,
            double[][] values) {}

    /** The layers of a subject's exceedance, mean and sd, and of any further themes. */
    public static List<String> files(String subject, String... further) {
        return Stream.concat(
                        Stream.of(Surface.EXCEEDANCE, Surface.MEAN, Surface.SD).map(Surface::label), Stream.of(further))
                .map(id -> subject + "_" + id + ".gpkg")
                .toList();
    }

    /** Shows it in the report, and writes SUBJECT_ID.gpkg. With several times it has a column for each, and a style in styles/. */
    public void add(Theme theme, boolean main) {
        String stem = theme.subject() + "_" + theme.id();
        boolean timed = theme.times().size() > 1;
        List<String> suffixes = FileStems.of(theme.times());
        TableBuilder table = new TableBuilder(regions.size()).text("id", regions.ids()::get);
        List<FeatureStyle> styles = new ArrayList<>();
        for (double[] values : theme.values()) {
            int time = styles.size();
            FeatureStyle style = new FeatureStyle(
                    theme.title() + (timed ? ", " + theme.times().get(time) : ""),
                    timed ? "t_" + suffixes.get(time).replaceAll("\\W+", "_") : theme.id(),
                    theme.ramp(),
                    true);
            table.number(style.attribute(), region -> values[region]);
            styles.add(style);
            if (timed) {
                results.file("styles/" + stem + "_" + style.attribute() + ".sld", StyleFile.sld(style, stem));
                results.file("styles/" + stem + "_" + style.attribute() + ".qml", StyleFile.qml(style));
            }
        }
        FeatureStyle shown = styles.get(theme.now());
        results.layer(
                new Results.Layer(stem + ".gpkg", shown.title(), main),
                table.layer(stem, regions.type(), regions.shapes()::get),
                shown);
        drawing.areas()
                .add(new MapView.Areas(
                        theme.subject(),
                        theme.id(),
                        theme.title(),
                        theme.meaning(),
                        theme.ramp(),
                        outlines,
                        theme.times(),
                        theme.now(),
                        theme.values()));
    }

    /** Adds to the drawing each connected set of regions whose exceedance passes the level, largest first. */
    public void addHotspots(String subject, double[] exceedance, double level, int[][] neighbours) {
        boolean[] taken = new boolean[exceedance.length];
        List<int[]> patches = new ArrayList<>();
        for (int first = 0; first < taken.length; first++) {
            Deque<Integer> open = new ArrayDeque<>(List.of(first));
            IntStream.Builder members = IntStream.builder();
            while (!open.isEmpty()) {
                int region = open.pop();
                if (!taken[region] && exceedance[region] > level) {
                    taken[region] = true;
                    members.add(region);
                    Arrays.stream(neighbours[region]).forEach(open::push);
                }
            }
            patches.add(members.build().toArray());
        }
        patches.removeIf(patch -> patch.length == 0);
        double[] areas = patches.stream()
                .mapToDouble(patch -> Arrays.stream(patch)
                        .mapToObj(regions.shapes()::get)
                        .flatMap(shape ->
                                IntStream.range(0, shape.getNumGeometries()).mapToObj(shape::getGeometryN))
                        .mapToDouble(regions::squareMetres)
                        .sum())
                .toArray();
        int number = 0;
        for (int index : Vectors.order(areas.length, each -> -areas[each])) {
            int[] patch = patches.get(index);
            Geometry outline = PolygonLayer.polygonsOf(OverlayNGRobust.union(Arrays.stream(patch)
                    .mapToObj(outlines.shapes()::get)
                    .map(GeometryFixer::fix)
                    .toList()));
            drawing.hotspots()
                    .add(new Hotspot(
                            subject,
                            subject + " #" + ++number,
                            outline,
                            areas[index],
                            (float) Arrays.stream(Vectors.select(exceedance, patch))
                                    .max()
                                    .orElseThrow(),
                            outline.getCoordinate()));
        }
    }

    /** It opens on the regions' main parts, but not much beyond their centres, where one is vast. */
    public MapView view(HotspotRule hotspots, String when) {
        Locations centres = regions.centres();
        double[] widths = IntStream.range(0, regions.size())
                .mapToDouble(region -> projected(regions.mainland(region))
                        .getEnvelopeInternal()
                        .getDiameter())
                .sorted()
                .toArray();
        List<Coordinate> points = centres.in(mapCrs, centres.locatedRows());
        Envelope window = new Envelope();
        IntStream.range(0, regions.size()).forEach(region -> {
            Envelope near = new Envelope(points.get(region));
            near.expandBy(Vectors.quantile(widths, 0.9));
            window.expandToInclude(
                    near.intersection(outlines.shapes().get(region).getEnvelopeInternal()));
        });
        return new MapView(
                mapCrs.name(),
                MapCrs.metresPerUnit(mapCrs, window.centre()),
                List.of(),
                "region",
                window,
                drawing,
                hotspots.inWords() + when);
    }
}
