package org.latentmap.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.style.RasterStyle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * What the report's map shows. All coordinates are in one projected CRS.
 *
 * @param metresPerUnit on the ground, at the map's centre
 * @param households the location of each household in the fit
 * @param hotspotRule such as "above 0 with a probability of more than 0.7"
 */
public record MapView(
        String crsName, double metresPerUnit, List<Coordinate> households, Drawing drawing, String hotspotRule) {

    /** What was predicted. One thread fills it. */
    public record Drawing(List<Layer> layers, List<Areas> areas, List<Hotspot> hotspots, List<Coordinate> nextSites) {
        public Drawing() {
            this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    /**
     * One raster.
     *
     * @param subject the factor, or whatever else it is listed under
     * @param meaning a sentence or two on how to read it
     */
    public record Layer(String subject, String id, Band band, RasterStyle style, String meaning) {}

    /** Polygons with a probability each; NaN where there is none. */
    public record Areas(
            String subject, String title, List<String> labels, List<Geometry> outlines, double[] probabilities) {}
}
