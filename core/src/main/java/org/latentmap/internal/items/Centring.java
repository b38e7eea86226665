package org.latentmap.internal.items;

import java.util.Arrays;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/**
 * A partly centred parametrisation of one category's difficulties, whose coordinates are nearly standard normal
 * whatever the spatial parameters are. Item by item, the prior given the earlier items is combined with a fixed normal
 * approximation of the item's own likelihood, its "stand-in". An item with many answers is thus centred, and one that
 * its neighbours determine is non-centred. The stand-ins affect only the coordinates, and never the posterior.
 */
final class Centring {
    /** The stand-ins' means and precisions, by item. */
    private final double[] targets;

    private final double[] information;
    /** A running mean of the difficulties in warm-up. */
    final double[] usual;

    private final double[] deviations;
    /** From the last {@link #decode}: each item's standardised residual under the prior. */
    private final double[] residuals;

    Centring(Answers answers, int step) {
        int[][] counts = answers.counts();
        int against = answers.ordered() ? step : 0;
        targets = Arrays.stream(counts)
                .mapToDouble(own -> Math.log((own[against] + 0.5) / (own[step + 1] + 0.5)))
                .toArray();
        // That of a log odds, less a fifth for the spread of abilities.
        information = Arrays.stream(counts)
                .mapToDouble(own -> 0.8 / (1 / (own[against] + 0.5) + 1 / (own[step + 1] + 0.5)))
                .toArray();
        usual = targets.clone();
        deviations = new double[targets.length];
        residuals = new double[targets.length];
    }

    double[] targets() {
        return targets.clone();
    }

    /** Moves the stand-ins towards a Newton step on the likelihood. For warm-up only. */
    void learn(double[] difficulties, double[] slopes, double weight) {
        Arrays.setAll(usual, j -> usual[j] + weight * (difficulties[j] - usual[j]));
        Arrays.setAll(
                targets,
                j -> targets[j]
                        + weight
                                * (difficulties[j]
                                        + Math.max(-2, Math.min(2, slopes[j] / information[j]))
                                        - targets[j]));
    }

    /** The prior's share of the precision. */
    private double share(Conditionals prior, int j) {
        return 1 / (1 + information[j] * prior.sd()[j] * prior.sd()[j]);
    }

    void encode(Conditionals prior, double[] means, double[] difficulties, double[] position, int from) {
        Arrays.setAll(deviations, j -> difficulties[j] - means[j]);
        for (int j = 0; j < targets.length; j++) {
            double share = share(prior, j);
            position[from + j] =
                    (difficulties[j] - share * (means[j] + prior.mean(j, deviations)) - (1 - share) * targets[j])
                            / (prior.sd()[j] * Math.sqrt(share));
        }
    }

    /** Overwrites the difficulties, and returns the log prior of their coordinates. */
    double decode(Conditionals prior, double[] means, double[] position, int from, double[] difficulties) {
        LogProduct shares = new LogProduct();
        for (int j : prior.order()) {
            double share = share(prior, j);
            double expected = means[j] + prior.mean(j, deviations);
            difficulties[j] =
                    share * expected + (1 - share) * targets[j] + prior.sd()[j] * Math.sqrt(share) * position[from + j];
            deviations[j] = difficulties[j] - means[j];
            residuals[j] = (difficulties[j] - expected) / prior.sd()[j];
            shares.times(share);
        }
        return 0.5 * (shares.log() - Vectors.dot(residuals, residuals));
    }

    /**
     * The conditional mean and sd of the category's mean difficulty under the stand-ins, given the spatial parameters
     * and each item's offset from it. Both come from a regression: at coordinates of zero, the gap between each item's
     * stand-in and its prior prediction is linear in the category's mean.
     */
    double[] mean(Conditionals prior, double[] offsets) {
        double[] ofTargets = new double[targets.length];
        double[] ofOnes = new double[targets.length];
        double precision = 1 / (ItemsModel.MEAN_SD * ItemsModel.MEAN_SD);
        double linear = 0;
        for (int j : prior.order()) {
            double share = share(prior, j);
            double surprise = targets[j] - offsets[j] - prior.mean(j, ofTargets);
            double slope = 1 - prior.mean(j, ofOnes);
            ofTargets[j] = targets[j] - offsets[j] - share * surprise;
            ofOnes[j] = 1 - share * slope;
            precision += share * information[j] * slope * slope;
            linear += share * information[j] * slope * surprise;
        }
        return new double[] {linear / precision, 1 / Math.sqrt(precision)};
    }

    /** The chain rule for the last {@link #decode}. Returns the gradient with respect to the means. */
    double[] pullBack(Conditionals prior, double[] likelihoodSlopes, double[] gradient, int from) {
        double[] later = new double[targets.length];
        double[] meanSlopes = new double[targets.length];
        for (int i = targets.length - 1; i >= 0; i--) {
            int j = prior.order()[i];
            double share = share(prior, j);
            double pull = residuals[j] / prior.sd()[j];
            double total = likelihoodSlopes[j] + later[j] - pull;
            gradient[from + j] = total * prior.sd()[j] * Math.sqrt(share);
            double ofExpected = total * share + pull;
            meanSlopes[j] = ofExpected - later[j];
            int[] given = prior.given()[j];
            double[] weights = prior.weights()[j];
            for (int a = 0; a < given.length; a++) {
                later[given[a]] += ofExpected * weights[a];
            }
        }
        return meanSlopes;
    }

    void persist(StateCodec codec) {
        codec.rows(targets, usual);
    }
}
