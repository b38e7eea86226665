package org.latentmap.internal.numeric;

/** log Phi and its slope from a table, for inner loops. The value is within 1e-9 of the exact one, and the slope 1e-7. */
public final class LogPhi {
    /** Above 9, log Phi is 0 to double precision. */
    private static final CubicTable TABLE = CubicTable.of(-12, 9, StandardNormal::logCdf, StandardNormal::logCdfSlope);

    private LogPhi() {}

    public static double value(double x) {
        return TABLE.covers(x) ? TABLE.value(x) : x > 0 ? 0 : StandardNormal.logCdf(x);
    }

    public static double slope(double x) {
        return TABLE.covers(x) ? TABLE.slope(x) : x > 0 ? 0 : StandardNormal.logCdfSlope(x);
    }
}
