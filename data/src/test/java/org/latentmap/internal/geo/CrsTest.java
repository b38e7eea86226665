package org.latentmap.internal.geo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.space.Position;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.MultiPolygon;

/** The .prj files are the output of {@code gdalsrsinfo -o wkt_esri}, and the degrees that of gdaltransform (GDAL 3.6). */
class CrsTest {
    @ParameterizedTest
    @ValueSource(ints = {32719, 27700, 3857, 4326, 4267, 2263, 2056, 28992, 2154, 21037})
    @Tag("long")
    void findsTheCodeBehindEsriText(int code) throws IOException {
        assertThat(prj(code + ".prj").epsg()).contains(code);
    }

    @Test
    void aCrsWithNoCodeSurvivesAsText() throws IOException {
        Crs albers = prj("albers.prj");
        assertThat(albers.epsg()).isEmpty();
        assertThat(Crs.parse(albers.code())
                        .toLonLat(1e6, 1e6)
                        .orElseThrow()
                        .distance(albers.toLonLat(1e6, 1e6).orElseThrow()))
                .isLessThan(1e-9);
    }

    @ParameterizedTest
    @CsvSource({
        "27700, 530000, 180000, -0.128354, 51.503991",
        "28992, 155000, 463000, 5.387204, 52.155172",
        "2263, 990000, 200000, -73.979257, 40.715628",
        "32719, 203000, 9220000, -71.688293, -7.048812"
    })
    void agreesWithGdalToFiveMetres(int code, double x, double y, double longitude, double latitude) {
        assertThat(Crs.ofEpsg(code).at(x, y).orElseThrow().metresTo(Position.ofLonLat(longitude, latitude)))
                .isLessThan(5);
    }

    @ParameterizedTest
    @CsvSource({
        "10, 60, 10.1, 60.1, 32632",
        "179.9, -17, -179.8, -17.1, 32701",
        "-20, 5, 40, 10, 3395",
        "140, -5, -150, -15, 3832",
        "0, 85, 120, 86, 3995"
    })
    void degreesGetAProjectionThatSuitsThem(double x1, double y1, double x2, double y2, int expected) {
        Locations two = new Locations(Crs.WGS84, new double[] {x1, x2}, new double[] {y1, y2});
        assertThat(MapCrs.of(two, new int[] {0, 1}).epsg()).contains(expected);
    }

    @Test
    void webMercatorMetresAreHalfAsLongAtSixtyDegrees() {
        assertThat(MapCrs.metresPerUnit(Crs.ofEpsg(3857), new Coordinate(0, 8_399_738)))
                .isCloseTo(0.5, within(0.002));
    }

    @Test
    void anOutlineAcrossTheAntimeridianIsCutInTwo() {
        Geometry square = new GeometryFactory().toGeometry(new Envelope(170_000, 190_000, 8_100_000, 8_120_000));
        MultiPolygon degrees = Reprojection.toLonLat(square, Crs.ofEpsg(32701));
        assertThat(degrees.getNumGeometries()).isEqualTo(2);
        assertThat(degrees.getArea()).isCloseTo(20 / 106.5 * 20 / 110.7, withinPercentage(1));
    }

    private static Crs prj(String name) throws IOException {
        try (InputStream in = CrsTest.class.getResourceAsStream(name)) {
            return Crs.parse(new String(in.readAllBytes(), UTF_8));
        }
    }
}
