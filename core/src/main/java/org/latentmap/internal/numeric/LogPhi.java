package org.latentmap.internal.numeric;

/**
 * log Phi and its slope from a table of cubic Hermite pieces, for the sampler's inner loop. The value is within 1e-9 of
 * the exact one and the slope, which is the piece's own derivative, within 1e-7.
 */
public final class LogPhi {
    private static final double LOW = -12;

    /** Above this, log Phi is 0 to double precision. */
    private static final double HIGH = 9;

    private static final int PER_UNIT = 32;
    private static final int PIECES = (int) ((HIGH - LOW) * PER_UNIT);
    private static final double[] TABLE = new double[4 * PIECES];

    static {
        for (int piece = 0; piece < PIECES; piece++) {
            double left = LOW + (double) piece / PER_UNIT;
            double right = left + 1.0 / PER_UNIT;
            double rise = StandardNormal.logCdf(right) - StandardNormal.logCdf(left);
            double leftSlope = StandardNormal.logCdfSlope(left) / PER_UNIT;
            double rightSlope = StandardNormal.logCdfSlope(right) / PER_UNIT;
            TABLE[4 * piece] = StandardNormal.logCdf(left);
            TABLE[4 * piece + 1] = leftSlope;
            TABLE[4 * piece + 2] = 3 * rise - 2 * leftSlope - rightSlope;
            TABLE[4 * piece + 3] = leftSlope + rightSlope - 2 * rise;
        }
    }

    private LogPhi() {}

    public static double value(double x) {
        double position = (x - LOW) * PER_UNIT;
        if (!(position >= 0 && position < PIECES)) {
            return x > 0 ? 0 : StandardNormal.logCdf(x);
        }
        double floor = Math.floor(position);
        double t = position - floor;
        int at = 4 * (int) floor;
        return TABLE[at] + t * (TABLE[at + 1] + t * (TABLE[at + 2] + t * TABLE[at + 3]));
    }

    public static double slope(double x) {
        double position = (x - LOW) * PER_UNIT;
        if (!(position >= 0 && position < PIECES)) {
            return x > 0 ? 0 : StandardNormal.logCdfSlope(x);
        }
        double floor = Math.floor(position);
        double t = position - floor;
        int at = 4 * (int) floor;
        return PER_UNIT * (TABLE[at + 1] + t * (2 * TABLE[at + 2] + t * 3 * TABLE[at + 3]));
    }
}
