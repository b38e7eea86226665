package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;

/**
 * A field whose L is the full Cholesky factor of the places' correlation matrix. It is exact at the {@link RangeNodes},
 * and linear in the log range between them. Multiplying by L takes time in the square of the number of places.
 */
final class DenseField implements Field {
    /**
     * The distance between nodes, in the log range. The error of interpolation grows with its square, and
     * docs/validation.md gives that error.
     */
    private static final double NODE_SPACING = 0.1;

    private final int size;

    /** Each node holds the lower triangle, row by row. */
    private final RangeNodes nodes;

    DenseField(Places places, Kernel kernel) {
        size = places.size();
        int[] all = IntStream.range(0, size).toArray();
        nodes = new RangeNodes(NODE_SPACING * kernel.nodeShare(), range -> {
            DMatrixRMaj factor = kernel.cholesky(places, all, range);
            double[] packed = new double[rowStart(all.length)];
            for (int row : all) {
                System.arraycopy(factor.data, row * all.length, packed, rowStart(row), row + 1);
            }
            return Vectors.toFloats(packed);
        });
    }

    private static int rowStart(int row) {
        return row * (row + 1) / 2;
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

        private RangeNodes.Bracket bracket = RangeNodes.Bracket.NONE;

        @Override
        public void moveTo(double logRange) {
            bracket = nodes.around(logRange);
        }

        @Override
        public void colour(double[] white, double[] values) {
            float[] below = bracket.below();
            float[] above = bracket.above();
            for (int i = 0; i < size; i++) {
                int start = rowStart(i);
                double low = 0;
                double high = 0;
                for (int j = 0; j <= i; j++) {
                    low += below[start + j] * white[j];
                    high += above[start + j] * white[j];
                }
                change[i] = high - low;
                values[i] = low + bracket.weight() * change[i];
            }
        }

        @Override
        public double pullBack(double[] valueGradient, double[] whiteGradient) {
            float[] below = bracket.below();
            float[] above = bracket.above();
            Arrays.fill(whiteGradient, 0);
            for (int i = 0; i < size; i++) {
                int start = rowStart(i);
                double high = bracket.weight() * valueGradient[i];
                double low = valueGradient[i] - high;
                for (int j = 0; j <= i; j++) {
                    whiteGradient[j] += low * below[start + j] + high * above[start + j];
                }
            }
            return Vectors.dot(valueGradient, change) / nodes.spacing();
        }

        @Override
        public void whiten(double[] values, double[] white, int places) {
            for (int i = 0; i < places; i++) {
                int start = rowStart(i);
                double rest = values[i];
                for (int j = 0; j < i; j++) {
                    rest -= bracket.at(start + j) * white[j];
                }
                white[i] = rest / bracket.at(start + i);
            }
        }

        @Override
        public double pullBackWhitening(double[] values, double[] white, double[] gradient, int places) {
            double slope = 0;
            for (int i = places - 1; i >= 0; i--) {
                int start = rowStart(i);
                double perSd = 1 / bracket.at(start + i);
                gradient[i] *= perSd;
                double moved = bracket.rise(start + i) * white[i];
                for (int j = 0; j < i; j++) {
                    gradient[j] -= bracket.at(start + j) * gradient[i];
                    moved += bracket.rise(start + j) * white[j];
                }
                slope -= gradient[i] * moved + bracket.rise(start + i) * perSd;
            }
            return slope / nodes.spacing();
        }

        @Override
        public double logDeterminant(int places) {
            double sum = 0;
            for (int i = 0; i < places; i++) {
                sum += Math.log(bracket.at(rowStart(i) + i));
            }
            return sum;
        }
    }
}
