package org.latentmap.internal.panel;

import java.util.Arrays;
import org.latentmap.internal.numeric.Vectors;

/**
 * The factors' distribution given the whitened data, with time t and factor j in row t * factors + j.
 *
 * @param means a row's entries stand for the regions, as those of the whitened data do
 * @param covariance the band of one region's covariance
 * @param explainedSquares how much the factors lower the data's quadratic form below that of the errors alone
 */
record FactorMoments(double[][] means, double[][] covariance, int regions, double explainedSquares) {
    static FactorMoments of(Smoother smoother, double[][] values, int regions) {
        double[][] means = smoother.halfSolved(values);
        double squares =
                Arrays.stream(means).mapToDouble(row -> Vectors.dot(row, row)).sum();
        smoother.factor.back(means);
        return new FactorMoments(means, smoother.factor.inverseBand(), regions, squares);
    }

    /** The expected product of a row and the one so many before it, summed over the regions. */
    double product(int row, int offset) {
        return Vectors.dot(means[row], means[row - offset]) + regions * covariance[row][offset];
    }

    /** The covariance of two rows within the band, summed over the regions. */
    double summedCovariance(int row, int other) {
        return regions * covariance[Math.max(row, other)][Math.abs(row - other)];
    }
}
