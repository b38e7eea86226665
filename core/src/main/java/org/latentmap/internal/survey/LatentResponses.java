package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One item's answers as observations of a standard normal variable, its latent response. They are either that variable's
 * values, or the numbers of the intervals that it fell in. Methods that rest on normal theory see every item in one of
 * these two forms.
 *
 * @param continuous whether the answers are the values themselves
 * @param thresholds the increasing bounds between the intervals; none if the answers are continuous
 */
public record LatentResponses(boolean continuous, ItemAnswers answers, double[] thresholds) {
    /** For values that have a mean of about 0 and an sd of about 1. */
    static LatentResponses ofValues(ItemAnswers values) {
        return new LatentResponses(true, values, new double[0]);
    }

    static LatentResponses ofIntervals(ItemAnswers categories, double[] thresholds) {
        return new LatentResponses(false, categories, thresholds);
    }

    /** Each household's expected latent response given its answer, which is 0 if that is missing. */
    public double[] scores() {
        float[] values = answers.values();
        if (continuous) {
            return IntStream.range(0, values.length)
                    .mapToDouble(i -> Float.isNaN(values[i]) ? 0 : values[i])
                    .toArray();
        }
        // The mean of a truncated standard normal is the slope of the log probability of its interval.
        ItemResponse response = new ProbitLikelihood.Response(thresholds);
        double[] scores = new double[values.length];
        Arrays.setAll(scores, i -> response.at(values[i], 0).slope());
        return scores;
    }
}
