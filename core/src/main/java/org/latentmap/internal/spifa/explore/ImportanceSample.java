package org.latentmap.internal.spifa.explore;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;

/**
 * Fixed values of the factors over which one answer pattern's likelihood is averaged. It serves the patterns that
 * {@link ExpectationPropagation} measures least well, such as all noes to sharp items, whose posterior is steep on one side
 * and has the prior's tail on the other. The points are spread like logistic variables along the axes of the normal
 * approximation. Those tails are longer than the prior's, so no weight can be large. Immutable.
 */
final class ImportanceSample {
    /** The scale of the logistic variable that comes closest to a standard normal one. */
    private static final double SCALE = 0.6;

    /** A term whose log lies this far below the largest adds nothing. */
    private static final double NEGLIGIBLE = 20;

    private final AnswerPattern pattern;

    /** Point after point. */
    private final float[] thetas;

    /** By point: the log of the prior's density over the proposal's. */
    private final double[] logWeights;

    /** The points are a Hammersley set with a random shift, which is far more even than independent draws are. */
    ImportanceSample(AnswerPattern pattern, double[] mean, double[][] covariance, int points, RandomGenerator random) {
        this.pattern = pattern;
        int factors = mean.length;
        double[][] axes = Matrices.principalAxes(new DMatrixRMaj(covariance), factors);
        double logVolume = Arrays.stream(axes)
                .mapToDouble(axis -> Math.log(SCALE * Math.sqrt(Vectors.dot(axis, axis) / (2 * Math.PI))))
                .sum();
        int[] primes = IntStream.iterate(2, n -> n + 1)
                .filter(n -> IntStream.range(2, n).allMatch(d -> n % d != 0))
                .limit(factors)
                .toArray();
        double[] shifts = random.doubles(factors).toArray();
        thetas = new float[points * factors];
        logWeights = new double[points];
        for (int point = 0; point < points; point++) {
            double[] theta = mean.clone();
            double density = 1;
            for (int k = 0; k < factors; k++) {
                // The shortest axis is where the answers say most, and it gets the most even coordinate.
                double u = shifts[k] + (k == 0 ? (double) point / points : radicalInverse(point, primes[k - 1]));
                u = Math.max(u - Math.floor(u), 1e-12);
                Vectors.addScaled(theta, SCALE * Math.log(u / (1 - u)), axes[factors - 1 - k]);
                density *= u * (1 - u);
            }
            logWeights[point] = logVolume - Math.log(density) - 0.5 * Vectors.dot(theta, theta);
            System.arraycopy(Vectors.toFloats(theta), 0, thetas, point * factors, factors);
        }
    }

    /** The index's digits in this base, mirrored about the point. */
    private static double radicalInverse(int index, int base) {
        double value = 0;
        double unit = 1;
        for (int rest = index; rest > 0; rest /= base) {
            unit /= base;
            value += unit * (rest % base);
        }
        return value;
    }

    /**
     * Returns the pattern's log likelihood, and adds the weight times its gradient. That is the weighted mean of the points'
     * own gradients.
     */
    double logLikelihood(ItemParameters[] items, double weight, ItemParameters[] slopes) {
        int factors = items[0].loadings().length;
        TiltedMoments[] answers = Arrays.stream(items).map(TiltedMoments::new).toArray(TiltedMoments[]::new);
        ItemParameters[] sums = ItemParameters.blanks(items);
        double[] theta = new double[factors];
        // The terms are kept relative to the largest so far, since their product over many items could underflow.
        double logUnit = Double.NEGATIVE_INFINITY;
        double total = 0;
        for (int point = 0; point < logWeights.length; point++) {
            for (int k = 0; k < factors; k++) {
                theta[k] = thetas[point * factors + k];
            }
            LogProduct likelihood = new LogProduct();
            for (int j : pattern.answered()) {
                answers[j].set(pattern.answers()[j], Vectors.dot(items[j].loadings(), theta), 0);
                likelihood.times(answers[j].likelihood());
            }
            double log = logWeights[point] + likelihood.log();
            if (!(log > logUnit - NEGLIGIBLE)) {
                continue;
            }
            if (log > logUnit) {
                double shrinkage = Math.exp(logUnit - log);
                Arrays.stream(sums).forEach(sum -> sum.scale(shrinkage));
                total *= shrinkage;
                logUnit = log;
            }
            double term = Math.exp(log - logUnit);
            total += term;
            for (int j : pattern.answered()) {
                Vectors.addScaled(sums[j].loadings(), term * answers[j].slope(), theta);
                answers[j].addMarginSlopes(term, sums[j].margin());
            }
        }
        for (int j : pattern.answered()) {
            sums[j].scale(weight / total);
            slopes[j].add(sums[j]);
        }
        return logUnit + Math.log(total / logWeights.length);
    }
}
