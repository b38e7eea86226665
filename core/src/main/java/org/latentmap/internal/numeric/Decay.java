package org.latentmap.internal.numeric;

import java.util.stream.IntStream;

/** Fast exponentials for inner loops. */
public final class Decay {
    private static final int BITS = 6;
    private static final int PER_HALVING = 1 << BITS;
    private static final double STEP = Math.log(2) / PER_HALVING;
    private static final double[] TABLE = IntStream.range(0, PER_HALVING)
            .mapToDouble(i -> Math.exp(-i * STEP))
            .toArray();

    /**
     * 1.5 times 2^52. Adding it to a double leaves the nearest whole number in the low bits, which is quicker than
     * rounding.
     */
    private static final double ROUNDING = 0x1.8p52;

    private Decay() {}

    /**
     * Overwrites {@code into}, which may be x, with 1 / (offset + exp(rate x)), in loops that the compiler turns into vector
     * instructions. The relative error is below 1e-8 while rate x is at most 20 in size. Above that, the result is next to 0.
     */
    public static void reciprocals(double offset, double rate, double[] x, double[] into) {
        // exp(y) is the 256th power of exp(y / 256), for which a short series is enough.
        double step = rate / 256;
        for (int i = 0; i < into.length; i++) {
            double y = x[i] * step;
            into[i] = 1 + y * (1 + y * (1.0 / 2 + y * (1.0 / 6 + y * (1.0 / 24 + y * (1.0 / 120 + y * (1.0 / 720))))));
        }
        for (int i = 0; i < into.length; i++) {
            double second = into[i] * into[i];
            double fourth = second * second;
            double eighth = fourth * fourth;
            double power = eighth * eighth;
            power *= power;
            power *= power;
            power *= power;
            into[i] = 1 / (offset + power * power);
        }
    }

    /**
     * Returns exp(-x) with a relative error below 1e-13. It writes x as n STEP - rest, where n is whole and the rest is
     * tiny. exp(-n STEP) is then a power of two times an entry of the table, and exp(rest) is a short Taylor series.
     */
    public static double of(double x) {
        if (!(x >= 0 && x < 100)) {
            return Math.exp(-x);
        }
        double shifted = x * (1 / STEP) + ROUNDING;
        int steps = (int) Double.doubleToRawLongBits(shifted);
        double rest = (shifted - ROUNDING) * STEP - x;
        double halvings = Double.longBitsToDouble((long) (Double.MAX_EXPONENT - (steps >> BITS)) << 52);
        return halvings
                * TABLE[steps & (PER_HALVING - 1)]
                * (1 + rest * (1 + rest * (0.5 + rest * (1.0 / 6 + rest * (1.0 / 24)))));
    }
}
