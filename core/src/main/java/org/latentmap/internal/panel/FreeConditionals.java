package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;

/**
 * For a free Phi, which is integrated out under its inverse Wishart prior of n degrees. Given the series Z of the other
 * regions, a region's series z is Student's t with n degrees: its density is proportional to a power of
 * 1 + z'(n Sigma + Z'Z)⁻¹ z.
 *
 * <p>The reported sds have the scale of Phi in them, so a draw gives Sigma only up to a factor. That factor is drawn again,
 * from its posterior given the rest.
 */
final class FreeConditionals implements RegionConditionals {
    private static final int SLICE_STEPS = 5;
    private static final double SLICE_WIDTH = 0.1;

    private final int times;
    private final int degrees;
    private final int[][] gaps;

    /** By region, with the gaps filled. */
    private final double[][] series;

    /** The posterior without the one term that has the data in it. */
    private final PanelPosterior rest;

    /** The log of c, where Sigma is c² times S, the covariance that the reported values give. */
    private double logScale;

    /** (S + w Z'Z)⁻¹ for the series of all regions, where w = 1 / (n c²). */
    private SeriesPrecision precision;

    /** The draw is the first that will be taken up. */
    FreeConditionals(PanelData data, PanelModel model, int[][] gaps, ReportedDraw first) {
        this.gaps = gaps;
        times = data.times();
        degrees = model.regionDegrees(data);
        series = Matrices.transposed(data.filled());
        // The loadings do not change with the scale, so their prior mean does not matter.
        rest = new PanelPosterior(data, model, new double[data.variables().size()][model.factors()]);
        RegionCovariance.Whitened nothing =
                new RegionCovariance.Whitened(new double[data.values().length][1], OptionalDouble.of(0));
        rest.observe(smoother -> nothing);
        precision = SeriesPrecision.of(first.parameters(), times);
    }

    @Override
    public void moveTo(ReportedDraw draw, int sweeps, RandomGenerator random) {
        SeriesPrecision reported = SeriesPrecision.of(draw.parameters(), times);
        for (int sweep = 0; sweep < sweeps; sweep++) {
            drawScale(draw.parameters(), reported, random);
            precision = reported;
            for (double[] own : series) {
                precision = updated(precision, weight(), own);
            }
            for (int region = 0; region < series.length; region++) {
                if (gaps[region].length > 0) {
                    SeriesPrecision others = updated(precision, -weight(), series[region]);
                    distribution(others, region).drawGaps(series[region], random);
                    precision = updated(others, weight(), series[region]);
                }
            }
        }
    }

    @Override
    public SeriesDistribution given(int region) {
        return distribution(updated(precision, -weight(), series[region]), region);
    }

    private SeriesDistribution distribution(SeriesPrecision others, int region) {
        return new SeriesDistribution(others, weight(), degrees, series[region], gaps[region]);
    }

    private double weight() {
        return Math.exp(-2 * logScale) / degrees;
    }

    /** The precision after weight * z z' is added to the covariance, by Sherman and Morrison's formula. */
    private static SeriesPrecision updated(SeriesPrecision before, double weight, double[] z) {
        double[] product = before.times(z);
        return before.plus(-weight / (1 + weight * Vectors.dot(z, product)), product);
    }

    /** The data's term is |n I + Z S⁻¹ Z' / c²| to the power -(n + length of a series) / 2. */
    private void drawScale(PanelParameters parameters, SeriesPrecision reported, RandomGenerator random) {
        double[] eigenvalues = eigenvalues(reported);
        double power = (degrees + series[0].length) / 2.0;
        DoubleUnaryOperator logDensity = log -> logRest(parameters, log)
                - power
                        * Arrays.stream(eigenvalues)
                                .map(value -> Math.log(degrees + value * Math.exp(-2 * log)))
                                .sum();
        for (int step = 0; step < SLICE_STEPS; step++) {
            double now = logScale;
            logScale += Slice.step(change -> logDensity.applyAsDouble(now + change), SLICE_WIDTH, random);
        }
    }

    /**
     * With the Jacobian of the coordinates that are stretched or shrunk by c: the free loadings, and for fresh
     * errors the root's off-diagonal.
     */
    private double logRest(PanelParameters parameters, double log) {
        int variables = parameters.root().length;
        int loadings = IntStream.range(0, parameters.model().factors())
                .map(factor -> variables - 1 - factor)
                .sum();
        int ofRoot = parameters.model().hasLastingErrors() ? 0 : variables * (variables - 1) / 2;
        return rest.logDensity(parameters.scaledBy(log).position(), new double[rest.dimension()])
                + (loadings - ofRoot) * log;
    }

    /** Of Z S⁻¹ Z'. */
    private double[] eigenvalues(SeriesPrecision reported) {
        DMatrixRMaj products = new DMatrixRMaj(series.length, series.length);
        for (int i = 0; i < series.length; i++) {
            double[] solved = reported.times(series[i]);
            for (int j = 0; j <= i; j++) {
                products.set(i, j, Vectors.dot(solved, series[j]));
                products.set(j, i, products.get(i, j));
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(series.length, false, true);
        if (!eigen.decompose(products)) {
            throw new IllegalStateException("An eigendecomposition failed.");
        }
        return IntStream.range(0, series.length)
                .mapToDouble(i -> eigen.getEigenvalue(i).real)
                .toArray();
    }
}
