package org.latentmap.internal.numeric;

/** 1 / (1 + exp(-x)) from a table, for inner loops. Its relative error is below 1e-8. */
public final class Logistic {
    private static final CubicTable TABLE = CubicTable.of(-16, 16, Logistic::exact, x -> exact(x) * exact(-x));

    public static final double MODERATE = 20;

    private Logistic() {}

    public static double value(double x) {
        return TABLE.covers(x) ? TABLE.value(x) : exact(x);
    }

    /** Replaces values that are at most {@link #MODERATE} in size, quicker than one by one. */
    public static void replaceModerate(double[] values) {
        Decay.reciprocals(1, -1, values, values);
    }

    private static double exact(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}
