package org.latentmap.internal.report;

import java.util.List;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.style.RasterStyle;
import org.locationtech.jts.geom.Coordinate;

/**
 * What the report's map shows. All coordinates are in one projected CRS.
 *
 * @param metresPerUnit on the ground, at the map's centre
 * @param households the location of each household in the fit
 * @param layers empty when no grid was predicted
 */
public record MapView(
        String crsName,
        double metresPerUnit,
        List<Coordinate> households,
        List<Layer> layers,
        List<Hotspot> hotspots,
        double hotspotLevel) {

    /**
     * One surface of one factor.
     *
     * @param meaning a sentence or two on how to read it
     */
    public record Layer(String factor, Surface surface, Band band, RasterStyle style, String meaning) {}
}
