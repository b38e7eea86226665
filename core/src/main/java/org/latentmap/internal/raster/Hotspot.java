package org.latentmap.internal.raster;

import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * A connected patch of cells whose exceedance probability passes a level.
 *
 * @param label the factor's name and the patch's rank by area, such as "severe #1"
 * @param outline along the cells' edges, in the grid's CRS
 * @param peak the highest probability in it
 */
public record Hotspot(
        String factor, String label, Geometry outline, double squareMetres, double peak, Coordinate peakAt) {}
