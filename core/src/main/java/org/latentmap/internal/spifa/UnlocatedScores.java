package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Survey;

/**
 * Scores households that gave answers but have no coordinates, and so were not in the fit. In each draw their prior is
 * normal, with each field's mean and variance over the surveyed places. Serves one thread.
 */
public final class UnlocatedScores {
    private final SpifaFit fit;
    private final List<HouseholdIntegral> integrals = new ArrayList<>();
    private final List<double[]> fieldMeans = new ArrayList<>();

    public UnlocatedScores(SpifaFit fit) {
        this.fit = fit;
        for (int d = 0; d < fit.kept().size(); d++) {
            double[] means = new double[fit.fields().size()];
            double[] sds = new double[means.length];
            for (int g = 0; g < means.length; g++) {
                float[] field = fit.fields().get(g).get(d).values();
                double[] values = IntStream.range(0, field.length)
                        .mapToDouble(place -> field[place])
                        .toArray();
                means[g] = Vectors.mean(values);
                sds[g] = Math.sqrt(Vectors.variance(values));
            }
            Parameters draw = fit.kept().get(d);
            integrals.add(new HouseholdIntegral(fit.survey().items(), draw, draw.factorCovariance(sds)));
            fieldMeans.add(means);
        }
    }

    /** The means of the factors, and then their sds, for one household of a survey that has the fit's items and covariates. */
    public double[][] score(Survey survey, int household, RandomGenerator random) {
        float[] answers = survey.answersOf(household);
        double[] offsets = survey.offsetsOf(household);
        double[] design = survey.designOf(household);
        int factors = fit.model().factors().size();
        double[] mean = new double[factors];
        double[] squares = new double[factors];
        for (int d = 0; d < integrals.size(); d++) {
            HouseholdIntegral integral = integrals.get(d);
            integral.logDensity(
                    answers,
                    offsets,
                    fit.kept().get(d).factorMeans(design, fieldMeans.get(d)),
                    HouseholdIntegral.points(factors, random));
            for (int i = 0; i < integral.weights().length; i++) {
                double weight = integral.weights()[i] / integrals.size();
                double[] theta = integral.thetas()[i];
                Vectors.addScaled(mean, weight, theta);
                Arrays.setAll(squares, k -> squares[k] + weight * theta[k] * theta[k]);
            }
        }
        return new double[][] {
            mean,
            IntStream.range(0, factors)
                    .mapToDouble(k -> Math.sqrt(squares[k] - mean[k] * mean[k]))
                    .toArray()
        };
    }
}
