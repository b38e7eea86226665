package org.latentmap.internal.areal;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.run.Workers;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.triangulate.DelaunayTriangulationBuilder;
import org.locationtech.jts.triangulate.quadedge.QuadEdge;

/**
 * Finds which polygons or points are neighbours. Entry i of a result lists the neighbours of i, in increasing order.
 */
public final class Adjacency {
    /**
     * By default a gap is bridged if it is at most this share of the smaller polygon's width, taken as the root of its
     * area. So thin a gap is an error of digitising.
     */
    private static final double SLIVER = 0.005;

    /**
     * The length of boundary that two polygons must have in common to share an edge, as a multiple of the gap that is
     * bridged. Two corners that merely touch have about twice the gap in common, and more if their angle is sharp.
     */
    private static final double SHORTEST_EDGE = 6;

    private Adjacency() {}

    /**
     * Makes polygons neighbours if they touch, overlap or are parted by a narrow gap. The polygons must be valid.
     *
     * @param rook true if neighbours must share an edge, and false if a corner is enough (queen contiguity)
     * @param tolerance the widest gap to bridge, in the polygons' units; if empty, it follows from each pair's size
     */
    public static int[][] ofPolygons(List<Geometry> polygons, boolean rook, OptionalDouble tolerance) {
        STRtree tree = new STRtree();
        double[] reach = polygons.stream()
                .mapToDouble(polygon -> tolerance.orElse(SLIVER * Math.sqrt(polygon.getArea())))
                .toArray();
        IntStream.range(0, polygons.size())
                .forEach(i -> tree.insert(polygons.get(i).getEnvelopeInternal(), i));
        List<Set<Integer>> links = unlinked(polygons.size());
        for (int i = 0; i < polygons.size(); i++) {
            Workers.stopIfCancelled();
            Geometry own = polygons.get(i);
            PreparedGeometry prepared = PreparedGeometryFactory.prepare(own);
            IndexedFacetDistance edges = new IndexedFacetDistance(own);
            Envelope around = own.getEnvelopeInternal().copy();
            around.expandBy(reach[i]);
            for (Object found : tree.query(around)) {
                int j = (Integer) found;
                double gap = Math.min(reach[i], reach[j]);
                Geometry other = polygons.get(j);
                if (j < i
                        && (prepared.intersects(other) || edges.isWithinDistance(other, gap))
                        && (!rook || shareAnEdge(own, other, gap))) {
                    links.get(i).add(j);
                    links.get(j).add(i);
                }
            }
        }
        return arrays(links);
    }

    private static boolean shareAnEdge(Geometry one, Geometry other, double gap) {
        Geometry smaller = one.getArea() < other.getArea() ? one : other;
        Geometry larger = one.getArea() < other.getArea() ? other : one;
        return OverlayNGRobust.overlay(smaller.getBoundary(), larger.buffer(gap, 2), OverlayNG.INTERSECTION)
                        .getLength()
                > SHORTEST_EDGE * gap;
    }

    /** Points are neighbours if their Voronoi cells touch. Points at one place share a cell. */
    public static int[][] ofVoronoiCells(List<Coordinate> points) {
        Map<Coordinate, List<Integer>> cells =
                IntStream.range(0, points.size()).boxed().collect(Collectors.groupingBy(points::get));
        List<Set<Integer>> links = unlinked(points.size());
        BiConsumer<Coordinate, Coordinate> link = (from, to) -> {
            for (int i : cells.getOrDefault(from, List.of())) {
                links.get(i).addAll(cells.getOrDefault(to, List.of()));
                links.get(i).remove(i);
            }
        };
        DelaunayTriangulationBuilder triangles = new DelaunayTriangulationBuilder();
        triangles.setSites(cells.keySet());
        for (Object found : triangles.getSubdivision().getPrimaryEdges(false)) {
            QuadEdge edge = (QuadEdge) found;
            link.accept(edge.orig().getCoordinate(), edge.dest().getCoordinate());
            link.accept(edge.dest().getCoordinate(), edge.orig().getCoordinate());
        }
        cells.keySet().forEach(place -> link.accept(place, place));
        return arrays(links);
    }

    private static List<Set<Integer>> unlinked(int count) {
        return Stream.<Set<Integer>>generate(TreeSet::new).limit(count).toList();
    }

    private static int[][] arrays(List<Set<Integer>> links) {
        return links.stream()
                .map(own -> own.stream().mapToInt(Integer::intValue).toArray())
                .toArray(int[][]::new);
    }
}
