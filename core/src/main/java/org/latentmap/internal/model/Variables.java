package org.latentmap.internal.model;

/** The names of the model's parameters, as priors and output files spell them. */
public final class Variables {
    private Variables() {}

    public static String easiness(String item) {
        return "easiness[" + item + "]";
    }

    public static String loading(String item, String factor) {
        return "loading[" + item + "," + factor + "]";
    }

    public static String fieldSd(String factor) {
        return "field_sd[" + factor + "]";
    }

    public static String range(String factor) {
        return "range[" + factor + "]";
    }

    public static String correlation(String first, String second) {
        return "correlation[" + first + "," + second + "]";
    }

    /** "loading" for "loading[q1,severe]". */
    public static String stem(String variable) {
        int bracket = variable.indexOf('[');
        return bracket < 0 ? variable : variable.substring(0, bracket);
    }
}
