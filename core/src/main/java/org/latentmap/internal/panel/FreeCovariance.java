package org.latentmap.internal.panel;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/**
 * Phi ~ inverse Wishart(n, n I), whose inverse has mean I. It can take up whatever lasts through time, as the
 * factors can, so all else is drawn with Phi integrated out: the data Z then have a matrix t density,
 * |n I + Z Sigma⁻¹ Z'|^(-df / 2), where Sigma is the covariance of one region's series.
 */
final class FreeCovariance implements RegionCovariance {
    private final int size;
    private final int priorDegrees;
    /** Phi is the inner products of these rows. */
    private double[][] root;

    FreeCovariance(int size, int priorDegrees) {
        this.priorDegrees = priorDegrees;
        this.size = size;
        root = Matrices.identity(size);
    }

    /** The posterior's scale matrix, for as many series as the vectors have entries. */
    private DMatrixRMaj scale(double[][] added, double[][] subtracted) {
        DMatrixRMaj scale = new DMatrixRMaj(Matrices.gram(Matrices.transposed(added)));
        CommonOps_DDRM.subtractEquals(scale, new DMatrixRMaj(Matrices.gram(Matrices.transposed(subtracted))));
        IntStream.range(0, scale.numRows).forEach(i -> scale.add(i, i, priorDegrees));
        return scale;
    }

    private static double chiSquared(int degrees, RandomGenerator random) {
        double[] terms = Vectors.gaussian(degrees, random);
        return Vectors.dot(terms, terms);
    }

    /** With scale C C' and Bartlett's lower triangle B, the Wishart draw of the inverse is C⁻ᵀ B B' C⁻¹. */
    @Override
    public void update(double[][] added, double[][] subtracted, RandomGenerator random) {
        DMatrixRMaj bartlett = new DMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            bartlett.set(i, i, Math.sqrt(chiSquared(priorDegrees + added.length - i, random)));
            for (int j = 0; j < i; j++) {
                bartlett.set(i, j, random.nextGaussian());
            }
        }
        DMatrixRMaj scale = scale(added, subtracted);
        Matrices.cholesky(scale);
        root = Arrays.stream(Matrices.rows(scale))
                .map(row -> Matrices.whitened(bartlett, row))
                .toArray(double[][]::new);
    }

    @Override
    public Function<Smoother, Whitened> observe(double[][] values) {
        int degrees = priorDegrees + values.length;
        return smoother -> {
            DMatrixRMaj scale = scale(smoother.decorrelated(values), smoother.halfSolved(values));
            if (!new CholeskyDecompositionInner_DDRM(true).decompose(scale)) {
                return new Whitened(values, OptionalDouble.of(Double.NEGATIVE_INFINITY));
            }
            double[][] series = Matrices.transposed(values);
            Matrices.whitenRows(scale, series);
            Arrays.stream(series).forEach(own -> Vectors.scale(own, Math.sqrt(degrees)));
            return new Whitened(
                    Matrices.transposed(series), OptionalDouble.of(-0.5 * degrees * Matrices.logDeterminant(scale)));
        };
    }

    /**
     * All of a region's missing values at once, from their multivariate t. The scale matrix is factored with a unit series
     * for each gap after the other regions, and the region itself last. If L is the gaps' block and (l, r) ends the last
     * row, a change d has density (r² + |L'd + l|²)^(-df / 2).
     */
    @Override
    public void drawMissing(PanelData data, Smoother smoother, double[][] values, RandomGenerator random) {
        int[][] allGaps = data.gaps();
        for (int region = 0; region < size; region++) {
            int own = region;
            int[] gaps = allGaps[region];
            if (gaps.length == 0) {
                continue;
            }
            int last = size - 1 + gaps.length;
            double[][] series = new double[values.length][];
            for (int row = 0; row < values.length; row++) {
                series[row] = Arrays.copyOf(values[row], last + 1);
                series[row][region] = values[row][size - 1];
                series[row][size - 1] = 0;
                series[row][last] = values[row][region];
            }
            IntStream.range(0, gaps.length).forEach(gap -> series[gaps[gap]][size - 1 + gap] = 1);
            DMatrixRMaj scale = scale(smoother.decorrelated(series), smoother.halfSolved(series));
            IntStream.range(size - 1, last).forEach(i -> scale.add(i, i, -priorDegrees));
            Matrices.cholesky(scale);
            double[] change = Vectors.gaussian(gaps.length, random);
            Vectors.scale(
                    change,
                    scale.get(last, last) / Math.sqrt(chiSquared(priorDegrees + values.length - gaps.length, random)));
            Arrays.setAll(change, gap -> change[gap] - scale.get(last, size - 1 + gap));
            TriangularSolver_DDRM.solveTranL(
                    CommonOps_DDRM.extract(scale, size - 1, last, size - 1, last).data, change, gaps.length);
            IntStream.range(0, gaps.length).forEach(gap -> values[gaps[gap]][own] += change[gap]);
        }
    }

    @Override
    public double logPrior() {
        return 0;
    }

    @Override
    public double[] draw(RandomGenerator random) {
        double[] white = Vectors.gaussian(size, random);
        return Arrays.stream(root).mapToDouble(row -> Vectors.dot(row, white)).toArray();
    }

    @Override
    public double meanVariance() {
        return Arrays.stream(root).mapToDouble(row -> Vectors.dot(row, row)).sum() / size;
    }

    @Override
    public double[] reported() {
        double mean = meanVariance();
        return Arrays.stream(root)
                .mapToDouble(row -> Math.sqrt(Vectors.dot(row, row) / mean))
                .toArray();
    }

    @Override
    public void persist(StateCodec codec) {
        codec.rows(root);
    }
}
