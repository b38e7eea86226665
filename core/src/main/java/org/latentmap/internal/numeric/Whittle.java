package org.latentmap.internal.numeric;

/**
 * Whittle's correlation r K1(r), which is the Matérn of order 1. K1 is the modified Bessel function of the second kind.
 * The values come from a table in log r, and are within 1e-8 of the exact ones.
 */
public final class Whittle {
    /**
     * The step of the trapezoid rule in {@link #bessel}. The rule converges geometrically on that integrand, and this
     * step reaches double precision.
     */
    private static final double STEP = 0.125;

    /** With u = log r, the derivative of r K1(r) is -r² K0(r). */
    private static final CubicTable TABLE = CubicTable.of(
            -12, 4, u -> Math.exp(u) * bessel(1, Math.exp(u)), u -> -Math.exp(2 * u) * bessel(0, Math.exp(u)));

    private Whittle() {}

    public static double correlation(double r) {
        double u = Math.log(r);
        return TABLE.covers(u) ? TABLE.value(u) : u < 0 ? 1 : 0;
    }

    /** K(order, r) is the integral of exp(-r cosh t) cosh(order t) over t > 0 (DLMF 10.32.9). */
    private static double bessel(int order, double r) {
        double sum = Math.exp(-r) / 2;
        for (int node = 1; r * (Math.cosh(node * STEP) - 1) < 40; node++) {
            sum += Math.exp(-r * Math.cosh(node * STEP)) * Math.cosh(order * node * STEP);
        }
        return sum * STEP;
    }
}
