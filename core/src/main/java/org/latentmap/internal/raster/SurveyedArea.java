package org.latentmap.internal.raster;

import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.space.MaxMinOrder;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.union.UnaryUnionOp;

/**
 * The area that is mapped by default: the survey's places with a margin around them. It depends only on the places, so
 * it is known before the fit.
 *
 * <p>It is a morphological closing. Each place gets a disc that is wider than the margin, and the union of the discs is
 * shrunk back to the margin. That fills the gaps between neighbouring places, and leaves the voids between far-apart
 * clusters open.
 */
public final class SurveyedArea {
    /** The margin is at least this share of the survey's radius. */
    private static final double SMALLEST_MARGIN = 0.08;

    /** How much wider than the margin the discs are at least, as a share of the survey's radius. */
    private static final double CLOSING = 0.35;

    private SurveyedArea() {}

    /**
     * Outlines the area.
     *
     * @param points in a projected CRS, at least three of them distinct
     * @param leastMargin in that CRS's units; a cell's width keeps every place on the map
     */
    public static Geometry of(List<Coordinate> points, double leastMargin) {
        Places planar = Places.unordered(
                points.stream().map(point -> new Position(point.x, point.y, 0)).toList());
        double radius = planar.radiusMetres();
        double margin = Math.max(
                leastMargin, Math.max(Math.min(planar.spacingMetres(0.9), radius / 2), SMALLEST_MARGIN * radius));
        double closing = Math.max(margin, CLOSING * radius);

        // Places that lie very close to another add nothing to the outline. In max-min order they all come last, so
        // the order is cut short before them.
        GeometryFactory factory = new GeometryFactory();
        List<Geometry> discs = new ArrayList<>();
        for (int i : MaxMinOrder.downTo(planar.positions(), margin / 5)) {
            Position place = planar.get(i);
            discs.add(factory.createPoint(new Coordinate(place.x(), place.y())).buffer(margin + closing, 24));
        }
        return UnaryUnionOp.union(discs).buffer(-closing, 24);
    }
}
