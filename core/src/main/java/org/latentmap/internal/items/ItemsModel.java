package org.latentmap.internal.items;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.field.Kernel;

/**
 * SGP-IRT (Huang and Ghosh 2025, "Spatial dependencies in item response theory"), or a comparator with a CAR prior. The
 * log odds of a category, against the one below it if they are ordered and else against the first, are
 *
 * <pre>a[item] (ability - difficulty[item, category]) + slope[item] x'effects.</pre>
 *
 * A difficulty is its category's mean, plus its group's effect, plus a spatial part.
 *
 * @param kernel of the field; null for the CAR
 * @param discrimination whether a is estimated, and not 1
 * @param guessing whether a yes has a floor to its probability; for two categories only
 * @param groups of items; empty for none
 * @param groupOf each item's index into them
 */
public record ItemsModel(
        @Nullable Kernel kernel, boolean discrimination, boolean guessing, List<String> groups, int[] groupOf) {
    static final double MEAN_SD = 2;
    static final double EFFECT_SD = 2;

    /** The log discriminations' sd is half-normal of this scale. At 1 it would expect some items to be 50 times as sharp as others. */
    static final double DISCRIMINATION_SHARE = 0.5;

    /** The guessing floor is Beta(1, 9): 0.1 on average, and most likely none. */
    static final double GUESSING_SHAPE = 9;

    /** The log density of the logarithm of a half-normal of scale 1, which is the paper's prior for every sd. */
    static double halfNormal(double log) {
        return log > -12 ? log - 0.5 * Math.exp(2 * log) : Double.NEGATIVE_INFINITY;
    }

    /** Such as "SGP-IRT" or "2PLUS". */
    public String label() {
        return kernel != null ? "SGP-IRT" : guessing ? "3PLUS" : discrimination ? "2PLUS" : "1PLUS";
    }
}
