package org.latentmap.internal.spifa;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.latentmap.internal.numeric.Median;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Kriger;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.survey.ItemLikelihood;

/** What can be predicted from a {@link SpifaFit}. */
public final class SpifaQuantities {
    private SpifaQuantities() {}

    /** The quantities must be of this fit. */
    public static Predictor predictor(SpifaFit fit, Threshold threshold, List<Quantity> quantities) {
        return new Predictor(new Kriger(fit.fieldPosterior()), threshold, quantities);
    }

    /** With the household noise, it is the score of a respondent in a new cluster, and so varies by that cluster's effect too. */
    public static Quantity factor(SpifaFit fit, int factor, boolean householdNoise) {
        return factor(fit, factor, householdNoise, fit.fieldAverages());
    }

    private static Quantity factor(SpifaFit fit, int factor, boolean householdNoise, double[][] fieldAverages) {
        double[] unit = new double[fit.model().factors().size()];
        unit[factor] = 1;
        return of(fit, draw -> unit, draw -> 0, householdNoise, fieldAverages, Optional.empty());
    }

    /** Each spatial factor in turn. */
    public static List<Quantity> factors(SpifaFit fit, boolean householdNoise) {
        double[][] fieldAverages = fit.fieldAverages();
        return fit.model().spatialFactors().stream()
                .map(factor -> factor(fit, fit.model().factors().indexOf(factor), householdNoise, fieldAverages))
                .toList();
    }

    /** An item's linear predictor with the household noise and a new cluster's effect, whose response is the expected answer for one unit of effort. */
    public static Quantity item(SpifaFit fit, int item) {
        ItemLikelihood likelihood = fit.survey().items().get(item).likelihood();

        return of(
                fit,
                draw -> draw.loadings()[item],
                draw -> draw.easiness()[item],
                true,
                new double[0][],
                Optional.of(answer(
                        likelihood,
                        fit.kept().stream().map(draw -> draw.ancillary()[item]).toList())));
    }

    /** The expected answer to an item, given its ancillary parameters in each draw. */
    public static Quantity.Response answer(ItemLikelihood likelihood, List<double[]> ancillary) {
        List<DoubleBinaryOperator> byDraw =
                ancillary.stream().map(likelihood::expectation).toList();
        Quantity.Response answer = (draw, mean, variance) -> byDraw.get(draw).applyAsDouble(mean, variance);
        return likelihood.hasLongTailedExpectation() ? new MedianOverDraws(answer) : answer;
    }

    private record MedianOverDraws(Quantity.Response response) implements Quantity.Response {
        @Override
        public double expected(int draw, double mean, double variance) {
            return response.expected(draw, mean, variance);
        }

        @Override
        public double overDraws(double[] means, double[] sds) {
            double[] byDraw = new double[means.length];
            for (int d = 0; d < byDraw.length; d++) {
                byDraw[d] = expected(d, means[d], sds[d] * sds[d]);
            }
            return Median.select(byDraw);
        }
    }

    /** With no averages of the fields, the quantity's own is its offset. An answer is never compared with a threshold. */
    private static Quantity of(
            SpifaFit fit,
            Function<Parameters, double[]> weights,
            ToDoubleFunction<Parameters> offset,
            boolean noise,
            double[][] fieldAverages,
            Optional<Quantity.Response> response) {
        int count = fit.kept().size();
        Quantity quantity = new Quantity(
                fit.kept().stream().mapToDouble(offset).toArray(),
                new double[fit.fields().size()][count],
                new double[count][fit.survey().designWidth()],
                new double[count],
                new double[count],
                response);
        for (int d = 0; d < count; d++) {
            Parameters draw = fit.kept().get(d);
            double[] weight = weights.apply(draw);
            for (int k = 0; k < weight.length; k++) {
                for (int g = 0; g < quantity.fieldWeights().length; g++) {
                    quantity.fieldWeights()[g][d] += weight[k] * draw.mixing()[k][g];
                }
                Vectors.addScaled(quantity.effects()[d], weight[k], draw.effects()[k]);
                quantity.noiseVariance()[d] += noise
                        ? weight[k] * Vectors.dot(draw.noise()[k], weight)
                                + Math.pow(weight[k] * fit.clusterSd(k, d), 2)
                        : 0;
            }
            // The covariates' columns have mean 0 in the survey, so their effects add nothing to its average.
            quantity.surveyAverages()[d] = quantity.offsets()[d];
            for (int g = 0; g < fieldAverages.length; g++) {
                quantity.surveyAverages()[d] += quantity.fieldWeights()[g][d] * fieldAverages[g][d];
            }
        }
        return quantity;
    }
}
