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
 * The ground that a survey speaks for: a margin around its places, with the gaps between neighbouring places closed and
 * the voids between far-apart clusters left open. It depends on the locations alone, so it is known before fitting.
 */
public final class SurveyedArea {
    /** Shares of the survey's radius. */
    private static final double SMALLEST_MARGIN = 0.08;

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

        // Max-min order: once a place is close to an earlier one, all later ones are, and add nothing to the outline.
        GeometryFactory factory = new GeometryFactory();
        List<Geometry> discs = new ArrayList<>();
        for (int i : MaxMinOrder.downTo(planar.positions(), margin / 5)) {
            Position place = planar.get(i);
            discs.add(factory.createPoint(new Coordinate(place.x(), place.y())).buffer(margin + closing, 24));
        }
        return UnaryUnionOp.union(discs).buffer(-closing, 24);
    }
}
