package org.latentmap.internal.criteria;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Vectors;

/**
 * An estimate of the expected log predictive density (elpd), which says how well a model would predict new
 * observations. Higher is better. The formulas are those of Vehtari, Gelman and Gabry (2017, Statistics and Computing
 * 27:1413).
 *
 * @param pointwise each observation's part of the elpd
 * @param effectiveParameters by how much the log predictive density of the fitted data exceeds the elpd
 * @param paretoK each observation's Pareto shape k. Its estimate is unreliable if k is above about 0.7. Only
 *     {@link #loo} gives these, and otherwise the array is empty.
 */
public record Elpd(double[] pointwise, double effectiveParameters, double[] paretoK) {

    /**
     * The widely applicable information criterion, from logLikelihood[observation][draw]. An observation's part is the
     * log of its mean likelihood over the draws, less the variance of its log likelihood.
     */
    public static Elpd waic(double[][] logLikelihood) {
        double[] penalty =
                Arrays.stream(logLikelihood).mapToDouble(Vectors::variance).toArray();
        double[] pointwise = inSample(logLikelihood);
        Vectors.addScaled(pointwise, -1, penalty);
        return new Elpd(pointwise, Vectors.sum(penalty), new double[0]);
    }

    /**
     * Leave-one-out cross-validation with no refitting, from logLikelihood[observation][draw]. Weighting each draw by
     * the inverse of an observation's likelihood removes that observation from the posterior, and
     * {@link ParetoSmoothing} steadies those weights. The draws are taken as independent, so thin them first.
     */
    public static Elpd loo(double[][] logLikelihood) {
        double[] pointwise = new double[logLikelihood.length];
        double[] paretoK = new double[logLikelihood.length];
        for (int i = 0; i < pointwise.length; i++) {
            double[] logWeights =
                    Arrays.stream(logLikelihood[i]).map(value -> -value).toArray();
            paretoK[i] = ParetoSmoothing.smooth(logWeights);
            double total = Vectors.logSumExp(logWeights);
            Vectors.addScaled(logWeights, 1, logLikelihood[i]);
            pointwise[i] = Vectors.logSumExp(logWeights) - total;
        }
        return new Elpd(pointwise, Vectors.sum(inSample(logLikelihood)) - Vectors.sum(pointwise), paretoK);
    }

    /** Overwrites log importance ratios with smoothed weights that sum to 1, and returns their Pareto k. */
    public static double smoothed(double[] logRatios) {
        double paretoK = ParetoSmoothing.smooth(logRatios);
        double total = Vectors.logSumExp(logRatios);
        Arrays.setAll(logRatios, draw -> Math.exp(logRatios[draw] - total));
        return paretoK;
    }

    /** Joins the estimates for separate sets of observations in one, in the order given. */
    public static Elpd joined(List<Elpd> parts) {
        return new Elpd(
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.pointwise))
                        .toArray(),
                parts.stream().mapToDouble(Elpd::effectiveParameters).sum(),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.paretoK))
                        .toArray());
    }

    /** The log of each observation's mean likelihood over the draws. */
    private static double[] inSample(double[][] logLikelihood) {
        return Arrays.stream(logLikelihood)
                .mapToDouble(draws -> Vectors.logSumExp(draws) - Math.log(draws.length))
                .toArray();
    }

    public double total() {
        return Vectors.sum(pointwise);
    }

    /** The standard error of {@link #total}, with the observations taken as a random sample. */
    public double standardError() {
        return Math.sqrt(pointwise.length * Vectors.variance(pointwise));
    }

    /**
     * The difference from another model's estimate for the same observations. It is taken observation by observation,
     * so its standard error is that of a paired comparison.
     */
    public Elpd minus(Elpd other) {
        double[] difference = pointwise.clone();
        Vectors.addScaled(difference, -1, other.pointwise);
        return new Elpd(difference, effectiveParameters - other.effectiveParameters, new double[0]);
    }
}
