package org.latentmap.internal.engine.spifa;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.latentmap.internal.decision.JointDraws;
import org.latentmap.internal.mapping.JointPosterior;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;
import org.latentmap.internal.survey.ItemResponse;

/** Joint draws of the local levels of a survey's spatial factors. */
final class FactorDraws implements JointPosterior {
    private final SpifaFit fit;
    private final long seed;
    private final Threshold threshold;
    private final boolean covariatesAreMapped;
    private final List<Quantity> levels;

    FactorDraws(SpifaFit fit, long seed, Threshold threshold, boolean covariatesAreMapped) {
        this.fit = fit;
        this.seed = seed;
        this.threshold = threshold;
        this.covariatesAreMapped = covariatesAreMapped;
        levels = SpifaQuantities.factors(fit, false);
    }

    @Override
    public Maps at(Targets targets) {
        JointDraws draws = new JointDraws(fit.fieldPosterior(), targets, seed);
        return (quantity, threads, monitor, visitor) -> draws.visit(levels.get(quantity), threads, monitor, visitor);
    }

    @Override
    public Predictor marginal() {
        return SpifaQuantities.predictor(fit, threshold, levels);
    }

    @Override
    public double[] surveyAverages(int quantity) {
        return levels.get(quantity).surveyAverages();
    }

    @Override
    public double[] memberSd(int quantity) {
        int factor = factor(quantity);
        return IntStream.range(0, fit.kept().size())
                .mapToDouble(d ->
                        Math.sqrt(householdVariance(fit.kept().get(d), factor) + Math.pow(fit.clusterSd(factor, d), 2)))
                .toArray();
    }

    /** The respondents form one new cluster, so asking more of them does not average its effect away. */
    @Override
    public OptionalDouble errorVariance(int quantity, int respondents) {
        Parameters mean = fit.meanParameters();
        int factor = factor(quantity);
        double[] clusterSds = fit.clusterSds(factor);
        double clusterVariance = Vectors.dot(clusterSds, clusterSds) / clusterSds.length;
        return OptionalDouble.of(
                clusterVariance + (householdVariance(mean, factor) + 1 / information(mean, factor)) / respondents);
    }

    /** Its index among all the factors, with or without a field. */
    private int factor(int quantity) {
        return fit.model().factors().indexOf(fit.model().spatialFactors().get(quantity));
    }

    /** Of households' scores about their cluster's level. Covariates that are not mapped vary between households too. */
    private double householdVariance(Parameters draw, int factor) {
        return draw.noise()[factor][factor] + (covariatesAreMapped ? 0 : draw.explained()[factor]);
    }

    /** Fisher's information about a factor in one respondent's answers, averaged over a low, a middling and a high score. */
    private double information(Parameters mean, int factor) {
        ItemResponse[] responses = mean.responses(fit.survey().items());
        double sum = 0;
        for (int j = 0; j < responses.length; j++) {
            double loading = mean.loadings()[j][factor];
            double intercept = mean.easiness()[j] + fit.survey().medianOffset(j);
            for (int theta = -1; theta <= 1; theta++) {
                sum += loading * loading * responses[j].information(intercept + loading * theta) / 3;
            }
        }
        return sum;
    }
}
