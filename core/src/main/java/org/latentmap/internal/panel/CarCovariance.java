package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.areal.Dissection;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.areal.LogDeterminant;
import org.latentmap.internal.areal.SparseFactor;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;
import org.latentmap.internal.sampler.StateCodec;

/**
 * Phi⁻¹ = c (I + phi (D - W)), with weights 1 / d. The constant c makes the determinant 1, so that phi sets the shape
 * alone and does not trade off against Psi. With phi 0 it is the identity.
 */
final class CarCovariance implements RegionCovariance {
    static final LogNormalPrior PHI = new LogNormalPrior(1, 2);

    private final Graph graph;
    private final SparseFactor factor;
    private final boolean estimated;
    private final int length;
    private final LogDeterminant determinant;
    private double phi;
    private double constant = 1;

    CarCovariance(PanelData data, boolean estimated) {
        this.estimated = estimated;
        int size = data.regions().size();
        graph = estimated
                ? Graph.of(data.neighbours()).inverseDistance(data.centres(), data.unitMetres())
                : Graph.of(new int[size][0]);
        factor = new SparseFactor(
                graph,
                estimated
                        ? Dissection.order(graph, data.centres())
                        : IntStream.range(0, size).toArray());
        length = size
                + Arrays.stream(graph.neighbours()).mapToInt(own -> own.length).sum() / 2;
        determinant = new LogDeterminant(factor);
        moveTo(0);
    }

    private void moveTo(double logPhi) {
        if (estimated) {
            phi = Math.exp(logPhi);
            constant = Math.exp(-logDeterminant(logPhi));
        }
    }

    /** The log determinant of I + phi (D - W), divided by the number of regions. */
    private double logDeterminant(double logPhi) {
        return determinant.at(logPhi) / graph.size();
    }

    @Override
    public void update(double[][] added, double[][] subtracted, RandomGenerator random) {
        if (!estimated) {
            return;
        }
        double plain = quadratic(added, 0) - quadratic(subtracted, 0);
        double rough = quadratic(added, 1) - quadratic(subtracted, 1) - plain;
        double now = Math.log(phi);
        DoubleUnaryOperator logDensity = t -> {
            double prior = PHI.logDensity(now + t);
            return Double.isFinite(prior)
                    ? prior - 0.5 * (plain + Math.exp(now + t) * rough) * Math.exp(-logDeterminant(now + t))
                    : prior;
        };
        moveTo(now + Slice.step(logDensity, 0.5, random));
    }

    private double quadratic(double[][] vectors, double atPhi) {
        return Arrays.stream(vectors)
                .mapToDouble(
                        vector -> Vectors.dot(vector, atPhi == 0 ? vector : graph.carPrecisionTimes(atPhi, vector)))
                .sum();
    }

    @Override
    public double logPrior() {
        return estimated ? PHI.logDensity(Math.log(phi)) : 0;
    }

    @Override
    public Function<Smoother, Whitened> observe(double[][] values) {
        double[][] rows = Arrays.stream(values).map(this::whiten).toArray(double[][]::new);
        Whitened whitened = new Whitened(InnerProducts.shortened(rows), OptionalDouble.empty());
        return smoother -> whitened;
    }

    @Override
    public void drawMissing(PanelData data, Smoother smoother, double[][] values, RandomGenerator random) {
        if (smoother.hasLastingErrors()) {
            drawByRegion(new RegionGaps(data, smoother), values, random);
        } else {
            drawByCell(data, smoother, values, random);
        }
    }

    /**
     * All of a region's gaps at once, with the factors integrated out. The data have precision Phi⁻¹ ⊗ P, where P is that
     * of one series. Lasting errors tie a value so closely to the next that single cells would hardly move.
     */
    private void drawByRegion(RegionGaps gaps, double[][] values, RandomGenerator random) {
        for (int region : gaps.regions()) {
            double[] weighted = Arrays.stream(values)
                    .mapToDouble(row -> precisionTimes(region, row))
                    .toArray();
            DMatrixRMaj precision = gaps.precision(region);
            CommonOps_DDRM.scale(precisionDiagonal(region), precision);
            gaps.add(region, Matrices.drawNormal(precision, gaps.pull(region, weighted), random), values);
        }
    }

    /** One cell at a time given the factors; fresh errors of one time have precision Phi⁻¹ ⊗ Psi⁻¹. */
    private void drawByCell(PanelData data, Smoother smoother, double[][] values, RandomGenerator random) {
        double[][] errors = smoother.errors(values, drawFactors(smoother, values, random));
        int count = data.variables().size();
        for (int row = 0; row < values.length; row++) {
            int k = row % count;
            for (int region = 0; region < graph.size(); region++) {
                if (Double.isNaN(data.values()[row][region])) {
                    double pull = 0;
                    for (int l = 0; l < count; l++) {
                        pull += smoother.noisePrecision[k][l] * precisionTimes(region, errors[row - k + l]);
                    }
                    double precision = smoother.noisePrecision[k][k] * precisionDiagonal(region);
                    double change = random.nextGaussian(-pull / precision, 1 / Math.sqrt(precision));
                    errors[row][region] += change;
                    values[row][region] += change;
                }
            }
        }
    }

    /** The values, and then their weighted differences across each link. */
    private double[] whiten(double[] values) {
        double[] white = Arrays.copyOf(values, length);
        int at = values.length;
        for (int region = 0; region < values.length; region++) {
            int[] own = graph.neighbours()[region];
            for (int link = 0; link < own.length && own[link] < region; link++) {
                white[at++] = Math.sqrt(phi * graph.weights()[region][link]) * (values[region] - values[own[link]]);
            }
        }
        Vectors.scale(white, Math.sqrt(constant));
        return white;
    }

    @Override
    public double[] draw(RandomGenerator random) {
        return factor.factor(constant, constant * phi, constant * phi).back(Vectors.gaussian(graph.size(), random));
    }

    private double precisionTimes(int region, double[] values) {
        return precisionDiagonal(region) * values[region]
                - constant
                        * phi
                        * Vectors.dot(graph.weights()[region], Vectors.select(values, graph.neighbours()[region]));
    }

    private double precisionDiagonal(int region) {
        return constant * (1 + phi * graph.degree(region));
    }

    /** The mean diagonal of the inverse of I + phi (D - W) is one minus the slope of its log determinant in log phi. */
    @Override
    public double meanVariance() {
        return estimated
                ? (1 - (logDeterminant(Math.log(phi) + 0.01) - logDeterminant(Math.log(phi) - 0.01)) / 0.02) / constant
                : 1;
    }

    @Override
    public double[] reported() {
        return estimated ? new double[] {phi} : new double[0];
    }

    @Override
    public void persist(StateCodec codec) {
        phi = codec.number(phi);
        constant = codec.number(constant);
    }
}
