package org.latentmap.internal.spifa.criteria;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.survey.Survey;

/**
 * A posterior predictive check of one item: its correlation with the items that share a factor with it, in the survey and in
 * surveys replicated from the fit, with its fields and cluster effects and with new household noise.
 *
 * @param p the share of replicates in which the correlation is at least the observed one
 */
public record ItemFit(double observed, double lower, double upper, double p) {
    private static final int REPLICATES = 200;
    private static final int MAX_HOUSEHOLDS = 5000;

    public boolean isPoor() {
        return p < 0.01 || p > 0.99;
    }

    /** One per item. A large survey is checked on evenly spaced rows. */
    public static List<ItemFit> of(SpifaFit whole) {
        SpifaFit fit = whole.thinned(REPLICATES);
        int[] rows = Vectors.spaced(fit.survey().households(), MAX_HOUSEHOLDS);
        Survey survey = fit.survey().select(rows);
        int[] places = Arrays.stream(rows).map(fit::placeOf).toArray();
        int[] clusters = Arrays.stream(rows).map(fit::clusterOf).toArray();
        double[][] design =
                IntStream.range(0, rows.length).mapToObj(survey::designOf).toArray(double[][]::new);
        double[][] loadings = whole.meanParameters().loadings();
        double[] observed = correlations(survey, loadings);
        double[][] replicated = new double[observed.length][fit.kept().size()];
        RandomGenerator random = new SplittableRandom(1);
        for (int d = 0; d < fit.kept().size(); d++) {
            double[] found = correlations(replicate(fit, d, survey, places, clusters, design, random), loadings);
            for (int j = 0; j < found.length; j++) {
                replicated[j][d] = found[j];
            }
        }
        return IntStream.range(0, observed.length)
                .mapToObj(j -> {
                    double[] sorted = Vectors.sorted(replicated[j]);
                    double p = (double) Arrays.stream(sorted)
                                    .filter(value -> value >= observed[j])
                                    .count()
                            / sorted.length;
                    return new ItemFit(
                            observed[j], Vectors.quantile(sorted, 0.025), Vectors.quantile(sorted, 0.975), p);
                })
                .toList();
    }

    private static Survey replicate(
            SpifaFit fit,
            int d,
            Survey survey,
            int[] places,
            int[] clusters,
            double[][] design,
            RandomGenerator random) {
        Parameters draw = fit.kept().get(d);
        ItemResponse[] responses = draw.responses(survey.items());
        DMatrixRMaj root = new DMatrixRMaj(draw.noise());
        Matrices.cholesky(root);
        double[][] offsets = IntStream.range(0, responses.length)
                .mapToObj(j -> survey.answersTo(j).offsets())
                .toArray(double[][]::new);
        float[][] answers = new float[responses.length][places.length];
        for (int i = 0; i < places.length; i++) {
            double[] theta = fit.factorMeans(d, design[i], fit.fieldsAt(places[i], d), clusters[i]);
            for (int l = 0; l < theta.length; l++) {
                double white = random.nextGaussian();
                for (int k = l; k < theta.length; k++) {
                    theta[k] += root.get(k, l) * white;
                }
            }
            for (int j = 0; j < responses.length; j++) {
                double eta = draw.easiness()[j] + Vectors.dot(draw.loadings()[j], theta) + offsets[j][i];
                answers[j][i] = Float.isNaN(survey.answers()[j][i]) ? Float.NaN : responses[j].simulate(eta, random);
            }
        }
        return survey.withAnswers(answers);
    }

    /** The other items count with the sign of their loadings' agreement with this one's. */
    private static double[] correlations(Survey survey, double[][] loadings) {
        double[][] scores = IntStream.range(0, loadings.length)
                .mapToObj(j -> survey.latentResponses(j).scores())
                .toArray(double[][]::new);
        return IntStream.range(0, scores.length)
                .mapToDouble(j -> {
                    double[] rest = new double[survey.households()];
                    IntStream.range(0, scores.length)
                            .filter(other -> other != j)
                            .forEach(other -> Vectors.addScaled(
                                    rest, Math.signum(Vectors.dot(loadings[j], loadings[other])), scores[other]));
                    return Vectors.dot(scores[j], rest)
                            / Math.sqrt(Vectors.dot(scores[j], scores[j]) * Vectors.dot(rest, rest) + 1e-12);
                })
                .toArray();
    }
}
