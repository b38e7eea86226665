package org.latentmap.internal.prediction;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Something that in each kept draw is linear in the fields and covariates, such as a factor or an item's linear predictor.
 *
 * @param offsets by draw: its constant term
 * @param fieldWeights by field, then draw: the field's coefficient
 * @param effects by draw, then column of the design: the covariate's coefficient
 * @param noiseVariance by draw: the variance that differences between households add to it, or 0 to leave that out
 * @param surveyAverages by draw: its mean over the respondents or items of the survey
 * @param response a function of the quantity, if its mean is to be predicted instead of the quantity itself
 */
public record Quantity(
        double[] offsets,
        double[][] fieldWeights,
        double[][] effects,
        double[] noiseVariance,
        double[] surveyAverages,
        Optional<Response> response) {
    /** Something that depends on the quantity in a way that need not be linear, such as the answer to an item. */
    public interface Response {
        /** Its mean in one draw, in which the quantity is normal with this mean and variance. */
        double expected(int draw, double mean, double variance);

        /** One number for all draws, given the quantity's mean and sd in each. By default it is the posterior mean. */
        default double overDraws(double[] means, double[] sds) {
            double sum = 0;
            for (int d = 0; d < means.length; d++) {
                sum += expected(d, means[d], sds[d] * sds[d]);
            }
            return sum / means.length;
        }
    }

    /** The quantity that is one field, out of {@code fields} in all, plus an offset in each draw. */
    public static Quantity field(int field, int fields, double[] offsets, double[] surveyAverages) {
        double[][] weights = new double[fields][offsets.length];
        Arrays.fill(weights[field], 1);
        return new Quantity(
                offsets,
                weights,
                new double[offsets.length][0],
                new double[offsets.length],
                surveyAverages,
                Optional.empty());
    }

    /** The fields that it depends on. */
    public int[] fields() {
        return IntStream.range(0, fieldWeights.length)
                .filter(g -> fieldWeights[g][0] != 0)
                .toArray();
    }
}
