package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;

/**
 * A field whose L is the full Cholesky factor of the places' correlation matrix. It is exact at the nodes of a {@link NodeCache},
 * and linear in the log range between them. Multiplying by L takes time in the square of the number of places.
 */
final class DenseField implements Field {
    /**
     * The distance between nodes, in the log range. The error of interpolation grows with its square, and
     * docs/validation.md gives that error.
     */
    private static final double NODE_SPACING = 0.1;

    private final int size;

    /**
     * Each node holds the rows of the lower triangle. They are doubles, each row in an array of its own, because HotSpot
     * vectorises neither a conversion from float nor a loop over arrays at different offsets.
     */
    private final NodeCache<double[][]> nodes;

    DenseField(Places places, Kernel kernel) {
        size = places.size();
        int[] all = IntStream.range(0, size).toArray();
        nodes = new NodeCache<>(NODE_SPACING * kernel.nodeShare(), range -> rows(kernel.cholesky(places, all, range)));
    }

    /** The entries are rounded to floats, as a {@link VecchiaField}'s are. */
    private static double[][] rows(DMatrixRMaj factor) {
        double[][] rows = new double[factor.numRows][];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = new double[i + 1];
            for (int j = 0; j <= i; j++) {
                rows[i][j] = (float) factor.unsafe_get(i, j);
            }
        }
        return rows;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Transform newTransform() {
        return new DenseTransform();
    }

    private final class DenseTransform implements Transform {
        /** How each value changes from the node below to the node above. */
        private final double[] change = new double[size];

        /** The nodes on either side of the range, and the share of the one above in the interpolation. */
        private double[][] below = {};

        private double[][] above = {};
        private double weight;

        @Override
        public void moveTo(double logRange) {
            double position = logRange / nodes.spacing();
            int index = (int) Math.floor(position);
            below = nodes.node(index);
            above = nodes.node(index + 1);
            weight = position - index;
        }

        private double between(double low, double high) {
            return low + weight * (high - low);
        }

        private double diagonal(int i) {
            return between(below[i][i], above[i][i]);
        }

        @Override
        public void colour(double[] white, double[] values) {
            for (int i = 0; i < size; i++) {
                double[] lowRow = below[i];
                double[] highRow = above[i];
                double low = 0;
                double high = 0;
                for (int j = 0; j < lowRow.length; j++) {
                    low += lowRow[j] * white[j];
                    high += highRow[j] * white[j];
                }
                change[i] = high - low;
                values[i] = between(low, high);
            }
        }

        @Override
        public double pullBack(double[] valueGradient, double[] whiteGradient) {
            Arrays.fill(whiteGradient, 0);
            for (int i = 0; i < size; i++) {
                double[] lowRow = below[i];
                double[] highRow = above[i];
                double high = weight * valueGradient[i];
                double low = valueGradient[i] - high;
                for (int j = 0; j < lowRow.length; j++) {
                    whiteGradient[j] += low * lowRow[j] + high * highRow[j];
                }
            }
            return Vectors.dot(valueGradient, change) / nodes.spacing();
        }

        @Override
        public void whiten(double[] values, double[] white, int places) {
            for (int i = 0; i < places; i++) {
                double[] lowRow = below[i];
                double[] highRow = above[i];
                double rest = values[i];
                for (int j = 0; j < i; j++) {
                    rest -= between(lowRow[j], highRow[j]) * white[j];
                }
                white[i] = rest / diagonal(i);
            }
        }

        @Override
        public double pullBackWhitening(double[] values, double[] white, double[] gradient, int places) {
            double slope = 0;
            for (int i = places - 1; i >= 0; i--) {
                double[] lowRow = below[i];
                double[] highRow = above[i];
                double perSd = 1 / diagonal(i);
                gradient[i] *= perSd;
                double rise = highRow[i] - lowRow[i];
                double moved = rise * white[i];
                for (int j = 0; j < i; j++) {
                    gradient[j] -= between(lowRow[j], highRow[j]) * gradient[i];
                    moved += (highRow[j] - lowRow[j]) * white[j];
                }
                slope -= gradient[i] * moved + rise * perSd;
            }
            return slope / nodes.spacing();
        }

        @Override
        public double logDeterminant(int places) {
            double sum = 0;
            for (int i = 0; i < places; i++) {
                sum += Math.log(diagonal(i));
            }
            return sum;
        }
    }
}
