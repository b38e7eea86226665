package org.latentmap.internal.model;

/** The names of the model's parameters, as priors and output files spell them. */
public final class Variables {
    /** The most factors that a model of any family may have. */
    public static final int MAX_FACTORS = 12;

    private Variables() {}

    public static String itemFieldSd(String item) {
        return "item_field_sd[" + item + "]";
    }

    public static String easiness(String item) {
        return "easiness[" + item + "]";
    }

    public static String loading(String item, String factor) {
        return "loading[" + item + "," + factor + "]";
    }

    /** Between an item's category of this rank, from 1, and the next. */
    public static String threshold(String item, int rank) {
        return "threshold[" + item + "," + rank + "]";
    }

    /** The key of the prior on the gaps between an item's thresholds. */
    public static String thresholds(String item) {
        return "threshold[" + item + "]";
    }

    public static String residualSd(String item) {
        return "residual_sd[" + item + "]";
    }

    public static String effect(String column, String factor) {
        return "effect[" + column + "," + factor + "]";
    }

    public static String smoothSd(String covariate, String factor) {
        return "smooth_sd[" + covariate + "," + factor + "]";
    }

    /** The entry of T for a further factor that has a shared field. */
    public static String fieldLoading(String factor, String field) {
        return "field_loading[" + factor + "," + field + "]";
    }

    public static String fieldSd(String factor) {
        return "field_sd[" + factor + "]";
    }

    public static String clusterSd(String factor) {
        return "cluster_sd[" + factor + "]";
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
