package org.latentmap.internal.numeric;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution at full precision. Hot loops use tables made from it. */
public final class StandardNormal {
    private static final double ROOT_TWO = Math.sqrt(2);
    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    private StandardNormal() {}

    public static double density(double x) {
        return Math.exp(-0.5 * x * x) / ROOT_TWO_PI;
    }

    public static double cdf(double x) {
        return 0.5 * Erfc.value(-x / ROOT_TWO);
    }

    /** Stays finite far into the lower tail, where the cdf itself underflows. */
    public static double logCdf(double x) {
        return x < 0 ? Math.log(0.5 * Erfcx.value(-x / ROOT_TWO)) - 0.5 * x * x : Math.log1p(-cdf(-x));
    }

    /** The derivative of {@link #logCdf}: density over cdf. */
    public static double logCdfSlope(double x) {
        return 2 / (ROOT_TWO_PI * Erfcx.value(-x / ROOT_TWO));
    }

    public static double quantile(double probability) {
        return -ROOT_TWO * InverseErfc.value(2 * probability);
    }
}
