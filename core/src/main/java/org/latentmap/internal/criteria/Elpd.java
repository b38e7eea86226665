package org.latentmap.internal.criteria;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Vectors;

/**
 * An estimate of how well a model would predict new households: the expected log predictive density of each (Vehtari, Gelman
 * and Gabry 2017, Statistics and Computing 27:1413).
 *
 * @param paretoK by household; empty but for {@link #loo}
 */
public record Elpd(double[] pointwise, double effectiveParameters, double[] paretoK) {

    /** From log likelihoods by household, then draw. */
    public static Elpd waic(double[][] logLikelihood) {
        double[] penalty =
                Arrays.stream(logLikelihood).mapToDouble(Vectors::variance).toArray();
        double[] pointwise = inSample(logLikelihood);
        Vectors.addScaled(pointwise, -1, penalty);
        return new Elpd(pointwise, Vectors.sum(penalty), new double[0]);
    }

    /** Leave-one-out by Pareto smoothed importance sampling, for draws thinned to near independence. */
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

    /** Estimates for separate observations, end to end. */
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

    private static double[] inSample(double[][] logLikelihood) {
        return Arrays.stream(logLikelihood)
                .mapToDouble(draws -> Vectors.logSumExp(draws) - Math.log(draws.length))
                .toArray();
    }

    public double total() {
        return Vectors.sum(pointwise);
    }

    public double standardError() {
        return Math.sqrt(pointwise.length * Vectors.variance(pointwise));
    }

    /** Household by household, so that its standard error is that of the difference. */
    public Elpd minus(Elpd other) {
        double[] difference = pointwise.clone();
        Vectors.addScaled(difference, -1, other.pointwise);
        return new Elpd(difference, effectiveParameters - other.effectiveParameters, new double[0]);
    }
}
