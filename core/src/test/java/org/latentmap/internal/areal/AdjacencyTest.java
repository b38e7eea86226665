package org.latentmap.internal.areal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Calibration;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class AdjacencyTest {
    private static Geometry box(double left, double bottom, double right, double top) {
        return new GeometryFactory().toGeometry(new Envelope(left, right, bottom, top));
    }

    /** An edge with a sliver of a gap, an edge with an overlap, a corner, and an island. */
    private static final List<Geometry> TRACTS = List.of(
            box(0, 0, 100, 100),
            box(100.2, 0, 200, 100),
            box(0, 99.9, 100, 200),
            box(-100, -100, 0, 0),
            box(0, -130, 100, -110));

    @Test
    void queenTakesCornersAndRookDoesNot() {
        assertThat(Adjacency.ofPolygons(TRACTS, false, OptionalDouble.empty()))
                .isDeepEqualTo(new int[][] {{1, 2, 3}, {0, 2}, {0, 1}, {0}, {}});
        assertThat(Adjacency.ofPolygons(TRACTS, true, OptionalDouble.empty()))
                .isDeepEqualTo(new int[][] {{1, 2}, {0}, {0}, {}, {}});
    }

    @Test
    void aWiderToleranceReachesTheIsland() {
        assertThat(Adjacency.ofPolygons(TRACTS, false, OptionalDouble.of(11))[4])
                .containsExactly(3);
    }

    @Test
    void pointsOnALineAndAtOnePlaceHaveVoronoiNeighbours() {
        List<Coordinate> points =
                List.of(new Coordinate(0, 0), new Coordinate(1, 0), new Coordinate(2, 0), new Coordinate(2, 0));
        assertThat(Adjacency.ofVoronoiCells(points)).isDeepEqualTo(new int[][] {{1}, {0, 2, 3}, {1, 3}, {1, 2}});
    }

    @Test
    void theSparseFactorAgreesWithTheDenseInverse() {
        List<Position> centres = Layouts.uniform(60, 1000, 1);
        Graph graph = Graph.of(Adjacency.ofVoronoiCells(centres.stream()
                        .map(at -> new Coordinate(at.x(), at.y()))
                        .toList()))
                .inverseDistance(centres, 100);
        SparseFactor factor = new SparseFactor(graph, Dissection.order(graph, centres))
                .factor(9, 1, 1)
                .factor(1.5, 4, 4);
        DMatrixRMaj inverse = Calibration.carCovariance(graph, 1.5, 4, 4);
        double[] values = Vectors.gaussian(60, new SplittableRandom(1));
        assertThat(factor.logDeterminant()).isCloseTo(-Math.log(CommonOps_DDRM.det(inverse)), within(1e-8));
        assertThat(ShiftedForm.of(graph, 4, values).at(0.5))
                .isCloseTo(Vectors.dot(values, factor.back(factor.forward(values))), within(1e-7));
        assertThat(factor.back(factor.forward(values)))
                .containsExactly(
                        CommonOps_DDRM.mult(inverse, DMatrixRMaj.wrap(60, 1, values), null).data, within(1e-10));
        assertThat(new LogDeterminant(factor).at(Math.log(4 / 1.5)) + 60 * Math.log(1.5))
                .isCloseTo(-Math.log(CommonOps_DDRM.det(inverse)), within(60e-6));
    }
}
