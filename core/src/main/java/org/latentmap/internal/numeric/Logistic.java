package org.latentmap.internal.numeric;

/** 1 / (1 + exp(-x)) from a table, for inner loops. Its relative error is below 1e-8. */
public final class Logistic {
    private static final CubicTable TABLE = CubicTable.of(-16, 16, Logistic::exact, x -> exact(x) * exact(-x));

    public static final double MODERATE = 20;

    private Logistic() {}

    public static double value(double x) {
        return TABLE.covers(x) ? TABLE.value(x) : exact(x);
    }

    /** Replaces values that are at most {@link #MODERATE} in size, in a loop that the compiler turns into vector instructions. */
    public static void replaceModerate(double[] values) {
        // exp(-x) is the 256th power of exp(-x / 256), for which a short series is enough.
        for (int i = 0; i < values.length; i++) {
            double y = values[i] * (-1.0 / 256);
            values[i] =
                    1 + y * (1 + y * (1.0 / 2 + y * (1.0 / 6 + y * (1.0 / 24 + y * (1.0 / 120 + y * (1.0 / 720))))));
        }
        for (int i = 0; i < values.length; i++) {
            double second = values[i] * values[i];
            double fourth = second * second;
            double eighth = fourth * fourth;
            double power = eighth * eighth;
            power *= power;
            power *= power;
            power *= power;
            values[i] = 1 / (1 + power * power);
        }
    }

    private static double exact(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}
