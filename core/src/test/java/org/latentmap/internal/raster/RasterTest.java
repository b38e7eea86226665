package org.latentmap.internal.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.Spifa;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.survey.Surveys;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

class RasterTest {
    /** A CRS whose unit is two metres. */
    private static final Ground GROUND = (x, y) -> Optional.of(new Position(2 * x, 2 * y, 0));

    @Test
    void hotspotsKeepHolesAndDoNotJoinAtCorners() {
        List<Hotspot> hotspots = Hotspots.find("f", band("8.8..", "888..", "8.9..", "888.-", "...8."), 0.7, GROUND);
        assertThat(hotspots).extracting(Hotspot::label).containsExactly("f #1", "f #2");
        Hotspot ring = hotspots.get(0);
        assertThat(ring.outline().isValid()).isTrue();
        assertThat(((Polygon) ring.outline()).getNumInteriorRing()).isEqualTo(1);
        assertThat(ring.outline().getArea()).isEqualTo(1000);
        assertThat((Object) ring.outline().getEnvelopeInternal()).isEqualTo(new Envelope(100, 130, 460, 500));
        assertThat(ring.squareMetres()).isCloseTo(4000, within(1e-6));
        assertThat(ring.peak()).isCloseTo(0.9, within(1e-6));
        assertThat((Object) ring.peakAt()).isEqualTo(new Coordinate(125, 475));
    }

    @Test
    void absurdGridIsRefusedWithItsCellCount() {
        assertThatThrownBy(() -> Grid.covering(new Envelope(0, 200_000, 0, 200_000), 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("40,000,000,000 cells");
    }

    @Test
    void gridsCoverTheirExtent() {
        assertThat(Grid.covering(new Envelope(0.1, 0.4, 0, 0.25), 0.1)).isEqualTo(new Grid(0.1, 0.25, 0.1, 3, 3));
        assertThat(Grid.alignedOver(new Envelope(13, 41, -7, 12), 10)).isEqualTo(new Grid(10, 20, 10, 4, 3));
    }

    @Test
    void surveyedAreaFillsClustersAndLeavesTheVoidBetweenThem() {
        List<Coordinate> points = new ArrayList<>();
        for (Position place : Layouts.uniform(100, 1000, 1)) {
            points.add(new Coordinate(place.x(), place.y()));
            points.add(new Coordinate(place.x() + 20_000, place.y()));
        }
        Geometry area = SurveyedArea.of(points, 0);
        assertThat(area.getNumGeometries()).isEqualTo(2);
        assertThat(area.covers(area.getFactory().toGeometry(new Envelope(0, 1000, 0, 1000))))
                .isTrue();
        assertThat(area.getEnvelopeInternal().getHeight()).isLessThan(3000);
    }

    @Test
    void tilesHoldThePointPredictionsInsideTheMaskAndNodataOutside() {
        Survey survey = Surveys.oneFactor(30, 1, 1, 1);
        FieldSpec field = FieldSpec.scaledTo(Places.distinct(survey.positions()));
        SpifaFit fit = Spifa.fit(
                survey,
                ModelSpec.of(List.of(new FactorSpec("f", survey.names(), field, null))),
                FieldMethod.AUTO,
                new SamplerSettings(1, 1, 50, OptionalInt.of(30), Double.POSITIVE_INFINITY, 1, Long.MAX_VALUE),
                Monitor.SILENT);
        Predictor predictor = SpifaQuantities.predictor(fit, Threshold.above(0), SpifaQuantities.factors(fit, false));
        Grid grid = new Grid(0, 500, 5, 100, 70);
        Geometry mask = new GeometryFactory().toGeometry(new Envelope(50, 500, 0, 500));
        try (SurfaceStore store = new GridPrediction(grid, GROUND, mask).run(predictor, null, 2, Monitor.SILENT)) {
            float[][] point = predictor.predict(Targets.of(List.of(new Position(2 * 452.5, 2 * 167.5, 0))))[0];
            for (Surface surface : Surface.values()) {
                Band band = store.band(0, surface);
                assertThat(band.row(66)[90]).isCloseTo(point[surface.index()][0], within(1e-5f));
                assertThat(band.read(3, 9, 1)).containsExactly(Band.NODATA);
                assertThat(band.statistics().getCount()).isEqualTo(90 * 70);
            }
        }
    }

    /** A digit is a probability in tenths, a dot is 0 and a dash is nodata. */
    private static Band band(String... rows) {
        return new Band() {
            @Override
            public Grid grid() {
                return new Grid(100, 500, 10, rows[0].length(), rows.length);
            }

            @Override
            public float[] read(int row, int column, int count) {
                float[] values = new float[count];
                for (int i = 0; i < count; i++) {
                    char cell = rows[row].charAt(column + i);
                    values[i] = cell == '-' ? NODATA : cell == '.' ? 0 : (cell - '0') / 10f;
                }
                return values;
            }
        };
    }
}
