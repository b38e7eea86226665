package org.latentmap.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.style.Ramp;
import org.latentmap.internal.style.RasterStyle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/**
 * What the report's map shows. All coordinates are in one projected CRS.
 *
 * @param metresPerUnit on the ground, at the map's centre; 0 for a space that is not on the Earth
 * @param points the location of each respondent or item in the fit
 * @param noun for what lies at a point
 * @param window what to show at first, unless there is a raster
 * @param hotspotRule such as "above 0 with a probability of more than 0.7"
 */
public record MapView(
        String crsName,
        double metresPerUnit,
        List<Coordinate> points,
        String noun,
        Envelope window,
        Drawing drawing,
        String hotspotRule) {

    /** What was predicted. One thread fills it. */
    public record Drawing(
            List<Layer> layers,
            List<Areas> areas,
            List<Scores> scores,
            List<Hotspot> hotspots,
            List<Coordinate> nextSites) {
        public Drawing() {
            this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    /**
     * One raster.
     *
     * @param subject the factor, or whatever else it is listed under
     * @param meaning a sentence or two on how to read it
     */
    public record Layer(String subject, String id, Band band, RasterStyle style, String meaning) {}

    /** Polygons with a name each. */
    public record Outlines(List<String> labels, List<Geometry> shapes) {}

    /**
     * A choropleth.
     *
     * @param times their labels; a lone one is not shown
     * @param now the last observed one among them
     * @param values by time, then polygon; NaN where there is none
     */
    public record Areas(
            String subject,
            String id,
            String title,
            String meaning,
            Ramp ramp,
            Outlines outlines,
            List<String> times,
            int now,
            double[][] values) {}

    /** A value at each of the points. */
    public record Scores(String subject, String id, String title, String meaning, double[] values) {}
}
