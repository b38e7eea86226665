package org.latentmap.internal.criteria;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;

/**
 * Pareto smoothed importance sampling (Vehtari et al. 2024, JMLR 25(72)). A few huge weights make an importance
 * sampling estimate erratic. This fits a generalised Pareto distribution to the largest weights, by the method of Zhang
 * and Stephens (2009), and puts its quantiles in their place.
 */
final class ParetoSmoothing {
    /** Fewer weights than this are too few to fit a distribution to. */
    private static final int SHORTEST_TAIL = 5;

    private ParetoSmoothing() {}

    /**
     * Smooths the log weights in place, after shifting them so that the largest is 0. Of S weights, the tail is the
     * largest min(S / 5, 3 sqrt(S)). Returns the fitted shape k, or infinity if no distribution could be fitted.
     */
    static double smooth(double[] logWeights) {
        int count = logWeights.length;
        int[] order = Vectors.order(count, i -> logWeights[i]);
        Vectors.shift(logWeights, -logWeights[order[count - 1]]);
        int tail = (int) Math.ceil(Math.min(0.2 * count, 3 * Math.sqrt(count)));
        if (tail < SHORTEST_TAIL || logWeights[order[count - tail]] == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double cutoff = Math.exp(logWeights[order[count - tail - 1]]);
        double[] excesses = IntStream.range(count - tail, count)
                .mapToDouble(i -> Math.exp(logWeights[order[i]]) - cutoff)
                .toArray();
        double theta = theta(excesses);
        double fitted = shape(theta, excesses);
        double sigma = -fitted / theta;
        // The paper's weak prior shrinks k towards 0.5, with the weight of ten draws.
        double k = (fitted * tail + 5) / (tail + 10);
        if (!Double.isFinite(k)) {
            return Double.POSITIVE_INFINITY;
        }
        for (int i = 0; i < tail; i++) {
            double quantile = sigma * Math.expm1(-k * Math.log1p(-(i + 0.5) / tail)) / k;
            logWeights[order[count - tail + i]] = Math.min(0, Math.log(quantile + cutoff));
        }
        return k;
    }

    /**
     * Zhang and Stephens's estimate of theta = -k / sigma, where sigma is the scale: the mean over a grid of values,
     * weighted by their profile likelihood.
     */
    private static double theta(double[] sorted) {
        int n = sorted.length;
        int points = 30 + (int) Math.sqrt(n);
        double quartile = sorted[(int) (n / 4.0 + 0.5) - 1];
        double[] grid = IntStream.range(0, points)
                .mapToDouble(j -> 1 / sorted[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile))
                .toArray();
        double[] profile = Arrays.stream(grid)
                .map(theta -> n * (Math.log(-theta / shape(theta, sorted)) - shape(theta, sorted) - 1))
                .toArray();
        double total = Vectors.logSumExp(profile);
        return IntStream.range(0, points)
                .mapToDouble(j -> grid[j] * Math.exp(profile[j] - total))
                .sum();
    }

    /**
     * The maximum likelihood estimate of k at a given theta, which is the mean of log(1 - theta x) over the excesses x.
     */
    private static double shape(double theta, double[] excesses) {
        // One logarithm of the product is far quicker than one of each term, but keeps too few digits of a tiny sum.
        if (Math.abs(theta * excesses[excesses.length - 1]) < 1e-4) {
            return Arrays.stream(excesses)
                    .map(x -> Math.log1p(-theta * x))
                    .average()
                    .orElseThrow();
        }
        LogProduct product = new LogProduct();
        for (double excess : excesses) {
            product.times(1 - theta * excess);
        }
        return product.log() / excesses.length;
    }
}
