package org.latentmap.internal.numeric;

/** 1 / (1 + exp(-x)) from a table, for inner loops. Its relative error is below 1e-8. */
public final class Logistic {
    private static final CubicTable TABLE = CubicTable.of(-16, 16, Logistic::exact, x -> exact(x) * exact(-x));

    /** The largest absolute value for which {@link #replaceModerate} is accurate. */
    public static final double MODERATE = 20;

    private Logistic() {}

    public static double value(double x) {
        return TABLE.covers(x) ? TABLE.value(x) : exact(x);
    }

    /**
     * Overwrites each value with its logistic function, faster than {@link #value} would. No value may be larger in
     * size than {@link #MODERATE}.
     */
    public static void replaceModerate(double[] values) {
        Decay.reciprocals(1, -1, values, values);
    }

    private static double exact(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}
