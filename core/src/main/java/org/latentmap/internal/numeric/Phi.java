package org.latentmap.internal.numeric;

/**
 * The standard normal distribution function Phi and its density, from a table for inner loops. Both are within 2e-7 of
 * the exact values.
 */
public final class Phi {
    private static final CubicTable TABLE = CubicTable.of(-9, 9, StandardNormal::cdf, StandardNormal::density);

    private Phi() {}

    public static double value(double x) {
        return TABLE.covers(x) ? TABLE.value(x) : x > 0 ? 1 : 0;
    }

    public static double density(double x) {
        return TABLE.covers(x) ? TABLE.slope(x) : 0;
    }
}
