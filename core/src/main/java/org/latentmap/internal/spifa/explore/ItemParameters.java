package org.latentmap.internal.spifa.explore;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.LatentResponses;

/**
 * One item of an exploratory model, or a gradient with respect to it. It knows the item only
 * as {@link LatentResponses}. The latent response is a'theta plus normal noise. A
 * categorical item has noise of variance 1, and its answer counts the thresholds below the response. A continuous item's
 * answer is its mean plus the response.
 *
 * <p>The optimiser's coordinates for an item are its loadings a, and then its margin. For a categorical item that is the
 * first threshold and the logs of the gaps, all over the response's sd, since the shares of the categories then hardly
 * depend on the loadings. For a continuous item it is the mean and s, where the noise's variance is a floor plus s².
 *
 * @param margin the thresholds, or a continuous item's mean and the variance of its noise
 */
record ItemParameters(boolean continuous, double[] loadings, double[] margin) {
    /**
     * The precision of a weak normal prior on each loading over the sd of the item's noise. Without it, the likelihood of too many factors
     * is often highest where an item has no noise at all (a Heywood case).
     */
    private static final double PRIOR_PRECISION = 0.25;

    /** The least noise variance of a standardised continuous item. It keeps the algebra well conditioned where one item repeats another. */
    private static final double MIN_UNIQUENESS = 0.02;

    /** Starting values explain at most this share of an item's variance. */
    private static final double MAX_FIRST_COMMUNALITY = 0.9;

    /** The coordinates at which an item has its observed margin, and about these correlations with the factors. */
    static double[] start(LatentResponses item, double[] correlations) {
        double[] loadings = correlations.clone();
        Vectors.scale(loadings, Math.min(1, Math.sqrt(MAX_FIRST_COMMUNALITY / Vectors.dot(loadings, loadings))));
        double uniqueness = 1 - Vectors.dot(loadings, loadings);
        if (item.continuous()) {
            return DoubleStream.concat(
                            Arrays.stream(loadings), DoubleStream.of(0, Math.sqrt(uniqueness - MIN_UNIQUENESS)))
                    .toArray();
        }
        Vectors.scale(loadings, 1 / Math.sqrt(uniqueness));
        double[] thresholds = item.thresholds();
        return DoubleStream.concat(
                        Arrays.stream(loadings),
                        IntStream.range(0, thresholds.length)
                                .mapToDouble(c -> c == 0 ? thresholds[0] : Math.log(thresholds[c] - thresholds[c - 1])))
                .toArray();
    }

    static ItemParameters at(LatentResponses item, int factors, double[] coordinates) {
        ItemParameters own = new ItemParameters(
                item.continuous(),
                Arrays.copyOf(coordinates, factors),
                Arrays.copyOfRange(coordinates, factors, coordinates.length));
        double[] margin = own.margin;
        if (own.continuous) {
            margin[1] = MIN_UNIQUENESS + margin[1] * margin[1];
        } else {
            Arrays.setAll(margin, c -> c == 0 ? margin[0] : margin[c - 1] + Math.exp(margin[c]));
            Vectors.scale(margin, own.responseSd());
        }
        return own;
    }

    static int coordinateCount(LatentResponses item, int factors) {
        return factors + (item.continuous() ? 2 : item.thresholds().length);
    }

    /** All zero, to add slopes to. */
    static ItemParameters[] blanks(ItemParameters[] items) {
        return Arrays.stream(items)
                .map(item -> new ItemParameters(
                        item.continuous, new double[item.loadings.length], new double[item.margin.length]))
                .toArray(ItemParameters[]::new);
    }

    void scale(double factor) {
        Vectors.scale(loadings, factor);
        Vectors.scale(margin, factor);
    }

    void add(ItemParameters other) {
        Vectors.addScaled(loadings, 1, other.loadings);
        Vectors.addScaled(margin, 1, other.margin);
    }

    double noiseVariance() {
        return continuous ? margin[1] : 1;
    }

    double responseSd() {
        return Math.sqrt(noiseVariance() + Vectors.dot(loadings, loadings));
    }

    /** Up to a constant. */
    double logPrior() {
        return -0.5 * PRIOR_PRECISION * Vectors.dot(loadings, loadings) / noiseVariance();
    }

    void addPriorSlopes(ItemParameters slopes) {
        Vectors.addScaled(slopes.loadings, -PRIOR_PRECISION / noiseVariance(), loadings);
        if (continuous) {
            slopes.margin[1] -= logPrior() / noiseVariance();
        }
    }

    /** The chain rule for {@link #at}: from the slopes in these parameters to those in their coordinates. */
    double[] pullBack(ItemParameters slopes, double[] coordinates) {
        int factors = loadings.length;
        double[] gradient = Arrays.copyOf(slopes.loadings, coordinates.length);
        if (continuous) {
            gradient[factors] = slopes.margin[0];
            gradient[factors + 1] = 2 * coordinates[factors + 1] * slopes.margin[1];
            return gradient;
        }
        double sd = responseSd();
        double later = 0;
        for (int c = margin.length - 1; c >= 0; c--) {
            later += slopes.margin[c];
            gradient[factors + c] = later * sd * (c == 0 ? 1 : Math.exp(coordinates[factors + c]));
        }
        double throughSd = Vectors.dot(slopes.margin, margin) / (sd * sd);
        for (int k = 0; k < factors; k++) {
            gradient[k] += throughSd * loadings[k];
        }
        return gradient;
    }
}
