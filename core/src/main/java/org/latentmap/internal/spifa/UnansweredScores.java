package org.latentmap.internal.spifa;

import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Kriger;
import org.latentmap.internal.prediction.Targets;

/**
 * Scores households that gave no answers, but have coordinates and belong to a cluster of the fit. In each draw a score is
 * normal, about the fields at the household's place, its covariates' effects and its cluster's effect.
 */
public final class UnansweredScores {
    private UnansweredScores() {}

    /** Scores the targets. {@code clusters} gives each one's index among the fit's clusters. */
    public static Scores of(SpifaFit fit, Targets targets, int[] clusters) {
        int factors = fit.model().factors().size();
        int draws = fit.kept().size();
        Scores scores = new Scores(new double[factors][targets.size()], new double[factors][targets.size()]);
        new Kriger(fit.fieldPosterior()).visit(targets.positions(), (target, fieldMeans, fieldSds) -> {
            double[][] means = new double[factors][draws];
            double[] variances = new double[factors];
            for (int d = 0; d < draws; d++) {
                double[] mean = fit.factorMeans(
                        d, targets.design().get(target), Matrices.column(fieldMeans, d), clusters[target]);
                double[][] covariance = fit.kept().get(d).factorCovariance(Matrices.column(fieldSds, d));
                for (int k = 0; k < factors; k++) {
                    means[k][d] = mean[k];
                    variances[k] += covariance[k][k] / draws;
                }
            }
            for (int k = 0; k < factors; k++) {
                scores.mean()[k][target] = Vectors.mean(means[k]);
                scores.sd()[k][target] = Math.sqrt(variances[k] + Vectors.variance(means[k]));
            }
        });
        return scores;
    }
}
