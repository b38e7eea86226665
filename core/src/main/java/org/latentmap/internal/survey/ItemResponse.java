package org.latentmap.internal.survey;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.NormalInterval;
import org.latentmap.internal.numeric.Phi;

/**
 * How an item's answer follows its predictor eta. A category k is given when eta plus standard normal noise lies between
 * thresholds k and k + 1. A continuous answer is normal about eta. Serves one thread.
 */
public final class ItemResponse {
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    private final Item item;
    private final boolean continuous;
    private final double[] cuts;
    private final NormalInterval interval = new NormalInterval();
    private double low;
    private double high;
    private double residual;
    private boolean missing;

    /** The cuts are the increasing thresholds, or a continuous item's residual sd. */
    public ItemResponse(Item item, double[] cuts) {
        this.item = item;
        this.cuts = cuts;
        continuous = item.type() == Item.Type.CONTINUOUS;
    }

    /** Sets the answer and the predictor for the calls that follow. A missing answer has density 1. */
    public ItemResponse at(float answer, double eta) {
        missing = Float.isNaN(answer);
        if (continuous) {
            residual = (answer - eta) / cuts[0];
        } else if (!missing) {
            int category = (int) answer;
            low = category == 0 ? Double.NEGATIVE_INFINITY : cuts[category - 1] - eta;
            high = category == cuts.length ? Double.POSITIVE_INFINITY : cuts[category] - eta;
            interval.set(low, high);
        }
        return this;
    }

    /** A category's probability, with no digits to spare in the tails; 1 for a missing answer, and 0 for a continuous one. */
    public double roughProbability(float answer, double eta) {
        if (continuous || Float.isNaN(answer)) {
            return Float.isNaN(answer) ? 1 : 0;
        }
        int category = (int) answer;
        return (category == cuts.length ? 1 : Phi.value(cuts[category] - eta))
                - (category == 0 ? 0 : Phi.value(cuts[category - 1] - eta));
    }

    public double logDensity() {
        return missing
                ? 0
                : continuous ? -0.5 * residual * residual - Math.log(cuts[0]) - LOG_ROOT_TWO_PI : interval.log();
    }

    /** The derivative of the log density in eta. */
    public double slope() {
        return missing ? 0 : continuous ? residual / cuts[0] : -interval.lowSlope() - interval.highSlope();
    }

    /** Minus the second derivative of the log density in eta, which is never negative. */
    public double curvature() {
        if (missing || continuous) {
            return missing ? 0 : 1 / (cuts[0] * cuts[0]);
        }
        double edges = (Double.isInfinite(low) ? 0 : low * interval.lowSlope())
                + (Double.isInfinite(high) ? 0 : high * interval.highSlope());
        return Math.max(0, edges + slope() * slope());
    }

    /** Fisher's information about eta. */
    public double information(double eta) {
        if (continuous) {
            return 1 / (cuts[0] * cuts[0]);
        }
        return IntStream.rangeClosed(0, cuts.length)
                .mapToDouble(category -> Math.exp(at(category, eta).logDensity()) * slope() * slope())
                .sum();
    }

    /**
     * The mean answer in the survey's units, where eta is normal with this mean and variance.
     *
     * @param values the item's {@link Item#categoryValues}
     */
    public double expected(double mean, double variance, double[] values) {
        if (continuous) {
            return item.scale().expected(mean, variance + cuts[0] * cuts[0]);
        }
        double inverseSd = 1 / Math.sqrt(1 + variance);
        double sum = values[0];
        for (int k = 0; k < cuts.length; k++) {
            sum += (values[k + 1] - values[k]) * Phi.value((mean - cuts[k]) * inverseSd);
        }
        return sum;
    }

    public float simulate(double eta, RandomGenerator random) {
        if (continuous) {
            return (float) (eta + cuts[0] * random.nextGaussian());
        }
        double latent = eta + random.nextGaussian();
        int category = 0;
        while (category < cuts.length && latent > cuts[category]) {
            category++;
        }
        return category;
    }
}
