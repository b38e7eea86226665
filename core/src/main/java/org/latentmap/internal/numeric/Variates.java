package org.latentmap.internal.numeric;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;

/** Random draws from distributions that {@link RandomGenerator} lacks. */
public final class Variates {
    /** Beyond this mean, a Poisson draw is within 0.01% of it. */
    private static final double MAX_POISSON_MEAN = 1e9;

    private Variates() {}

    /** From the gamma distribution with this shape and scale 1, by Marsaglia and Tsang's rejection method. */
    public static double gamma(double shape, RandomGenerator random) {
        if (!(shape > 0 && Double.isFinite(shape))) {
            throw new IllegalArgumentException("A gamma distribution needs a finite shape above 0, not " + shape);
        }
        if (shape < 1) {
            return gamma(shape + 1, random) * Math.exp(-random.nextExponential() / shape);
        }
        double d = shape - 1.0 / 3;
        while (true) {
            double z = random.nextGaussian();
            double root = 1 + z / Math.sqrt(9 * d);
            double cube = root * root * root;
            if (cube > 0 && -random.nextExponential() < z * z / 2 + d * (1 - cube + Math.log(cube))) {
                return d * cube;
            }
        }
    }

    /**
     * From the Poisson distribution, by inversion. The counts are visited outwards from the mode, so the work grows with the
     * square root of the mean. A mean above a billion is returned rounded.
     */
    public static double poisson(double mean, RandomGenerator random) {
        if (!(mean > 0 && mean <= MAX_POISSON_MEAN)) {
            return Math.rint(mean);
        }
        double mode = Math.floor(mean);
        double atMode = Math.exp(mode * Math.log(mean) - mean - LogGamma.value(mode + 1));
        double rest = random.nextDouble() - atMode;
        double above = atMode;
        double below = atMode;
        for (int distance = 1; rest >= 0 && above + below > Double.MIN_NORMAL; distance++) {
            above *= mean / (mode + distance);
            rest -= above;
            if (rest < 0) {
                return mode + distance;
            }
            below *= Math.max(0, mode - distance + 1) / mean;
            rest -= below;
            if (rest < 0) {
                return mode - distance;
            }
        }
        // The mode also takes the little probability that rounding leaves over.
        return mode;
    }
}
