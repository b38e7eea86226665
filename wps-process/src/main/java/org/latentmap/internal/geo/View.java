package org.latentmap.internal.geo;

import static java.util.Objects.requireNonNullElse;

import org.latentmap.internal.raster.Grid;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/** A map window, and how many pixels wide it is. */
public record View(Extent window, long pixels) {
    /** Cells of two pixels take a quarter of the time, and the surfaces are smooth. */
    private static final int PIXELS_PER_CELL = 2;

    /** A grid over what is in view of a rectangle in the map's CRS; one cell outside it if nothing is. */
    public Grid grid(Envelope mapped, Crs map, double smallestCell) {
        Crs own = requireNonNullElse(window.crs(), map);
        GeometryFactory factory = new GeometryFactory();
        // The window may be the whole world, which the map's CRS does not reach. So the cut is made in the window's.
        Envelope seen = Reprojection.shape(factory.toGeometry(mapped), map, own, "map")
                .getEnvelopeInternal()
                .intersection(window.envelope());
        if (seen.getArea() == 0) {
            return new Grid(mapped.getMinX() - 1, mapped.getMaxY() + 1, 1, 1, 1);
        }
        Envelope bounds =
                Reprojection.shape(factory.toGeometry(seen), own, map, "view").getEnvelopeInternal();
        double pixel = window.envelope().getWidth() / (double) pixels * Math.sqrt(bounds.getArea() / seen.getArea());
        return Grid.alignedOver(bounds, Math.max(smallestCell, PIXELS_PER_CELL * pixel));
    }
}
