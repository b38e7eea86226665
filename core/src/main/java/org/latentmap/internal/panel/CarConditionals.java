package org.latentmap.internal.panel;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.areal.Dissection;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.areal.SparseFactor;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * For a Phi whose inverse is c Q, with Q = I + phi (D - W); phi is 0 for independent regions. Given the others, a region's
 * series is normal. Its mean is the sum of its neighbours' series, each weighted by -Q[i, j] / Q[i, i], and its precision is
 * c Q[i, i] Sigma⁻¹. The reported sds are those for a Phi whose diagonal averages 1, so c is the mean diagonal of Q⁻¹.
 */
final class CarConditionals implements RegionConditionals {
    private final int times;
    private final int[][] gaps;
    private final Graph graph;
    private final SparseFactor factor;

    /** By region, with the gaps filled. */
    private final double[][] series;

    private SeriesPrecision precision;
    private double phi;
    private double constant;

    /** The draw is the first that will be taken up. */
    CarConditionals(PanelData data, PanelModel model, int[][] gaps, ReportedDraw first) {
        this.gaps = gaps;
        times = data.times();
        series = Matrices.transposed(data.filled());
        boolean linked = model.spatial() == PanelModel.Spatial.SPARSE;
        graph = linked
                ? Graph.of(data.neighbours()).inverseDistance(data.centres(), data.unitMetres())
                : Graph.of(new int[series.length][0]);
        factor = new SparseFactor(
                graph,
                linked
                        ? Dissection.order(graph, data.centres())
                        : IntStream.range(0, series.length).toArray());
        precision = SeriesPrecision.of(first.parameters(), times);
    }

    @Override
    public void moveTo(ReportedDraw draw, int sweeps, RandomGenerator random) {
        precision = SeriesPrecision.of(draw.parameters(), times);
        phi = draw.phi();
        constant = Vectors.mean(factor.factor(1, phi, phi).inverseDiagonal());
        // Independent regions do not depend on each other's gaps.
        for (int sweep = 0; phi > 0 && sweep < sweeps; sweep++) {
            for (int region = 0; region < series.length; region++) {
                if (gaps[region].length > 0) {
                    given(region).drawGaps(series[region], random);
                }
            }
        }
    }

    @Override
    public SeriesDistribution given(int region) {
        double diagonal = 1 + phi * graph.degree(region);
        double[] residuals = series[region].clone();
        int[] neighbours = graph.neighbours()[region];
        for (int link = 0; link < neighbours.length; link++) {
            Vectors.addScaled(residuals, -phi * graph.weights()[region][link] / diagonal, series[neighbours[link]]);
        }
        return new SeriesDistribution(
                precision, constant * diagonal, SeriesDistribution.NORMAL, residuals, gaps[region]);
    }
}
