package org.latentmap.internal.survey;

import java.util.Arrays;

/**
 * How much was searched for each household's counts, such as hours or square metres. An expected count is proportional to it,
 * so its logarithm is an offset to the count's predictor.
 *
 * @param column its name in the survey
 * @param values by household, each above 0; NaN only for one that has no count
 */
public record Effort(String column, double[] values) {
    Effort select(int[] households) {
        return new Effort(
                column, Arrays.stream(households).mapToDouble(i -> values[i]).toArray());
    }

    /** It is 0 where the effort is unknown, and so not needed. */
    double offset(int household) {
        return Double.isNaN(values[household]) ? 0 : Math.log(values[household]);
    }
}
