package org.latentmap.internal.numeric;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The logarithm of the standard normal distribution function Phi, and its derivative, from a table for inner loops. The
 * value is within 1e-9 of the exact one, and the derivative within 1e-7.
 */
public final class LogPhi {
    /** Above 9, log Phi is 0 to double precision. */
    private static final CubicTable TABLE = CubicTable.of(-12, 9, StandardNormal::logCdf, StandardNormal::logCdfSlope);

    private static final int PER_UNIT = 64;
    private static final int PIECES = 2048;

    /** Adding 1.5 times 2^52 leaves the nearest whole number in a double's low bits, which is quicker than a cast. */
    private static final double ROUNDING = 0x1.8p52 + PIECES / 2.0;

    /**
     * For {@link #roughSlope}: the tangent to the derivative at each multiple of 1/64, as an intercept and a gradient.
     * With m the derivative of log Phi, m' = -m (x + m).
     */
    private static final double[] TANGENTS = IntStream.range(0, PIECES)
            .mapToDouble(piece -> (piece - PIECES / 2.0) / PER_UNIT)
            .boxed()
            .flatMapToDouble(x -> {
                double slope = StandardNormal.logCdfSlope(x);
                return DoubleStream.of(slope + x * slope * (x + slope), -slope * (x + slope));
            })
            .toArray();

    private LogPhi() {}

    /**
     * The derivative to within 1e-5, in half the time of {@link #slope}. That is enough for the gradients along a
     * Hamiltonian trajectory, since the decision to accept it uses accurate values.
     */
    public static double roughSlope(double x) {
        if (!(Math.abs(x) < PIECES / 2.0 / PER_UNIT - 1)) {
            return slope(x);
        }
        int at = 2 * (int) Double.doubleToRawLongBits(x * PER_UNIT + ROUNDING);
        return TANGENTS[at & (2 * PIECES - 1)] + TANGENTS[(at + 1) & (2 * PIECES - 1)] * x;
    }

    public static double value(double x) {
        return TABLE.covers(x) ? TABLE.value(x) : x > 0 ? 0 : StandardNormal.logCdf(x);
    }

    public static double slope(double x) {
        return TABLE.covers(x) ? TABLE.slope(x) : x > 0 ? 0 : StandardNormal.logCdfSlope(x);
    }
}
