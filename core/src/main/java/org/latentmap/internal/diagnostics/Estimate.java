package org.latentmap.internal.diagnostics;

import org.latentmap.internal.numeric.Vectors;

/** A posterior's mean, sd, median and central 95% interval. */
public record Estimate(double mean, double sd, double lower, double median, double upper) {
    public static Estimate of(double[] draws) {
        double[] sorted = Vectors.sorted(draws);
        return new Estimate(
                Vectors.mean(sorted),
                Math.sqrt(Vectors.variance(sorted)),
                Vectors.quantile(sorted, 0.025),
                Vectors.quantile(sorted, 0.5),
                Vectors.quantile(sorted, 0.975));
    }
}
