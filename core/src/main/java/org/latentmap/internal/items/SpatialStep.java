package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.sampler.AdaptiveMetropolis;
import org.latentmap.internal.sampler.StateCodec;

/**
 * A random walk of the spatial parameters, with the difficulties' coordinates held. The categories' means go along: a short
 * field weighs clustered items one by one and a long one weighs whole clusters, so the mean that they imply can differ by
 * several sds, and a fixed one would bar the way between them.
 */
final class SpatialStep {
    /** For each item, on average. With fewer, a pass over them costs less than the prior's factors. */
    private static final int MANY_CELLS = 100;

    private final SpatialPrior prior;
    private final ItemsPosterior posterior;
    private final AdaptiveMetropolis walk;
    private final boolean exact;
    private double[] parameters;

    /** The posterior's prior is that at these parameters. */
    SpatialStep(SpatialPrior prior, double[] parameters, ItemsPosterior posterior, int cells) {
        exact = !usesStandIn(posterior.centrings.size() + 1, cells, posterior.traits.slopes().length);
        this.prior = prior;
        this.parameters = parameters;
        this.posterior = posterior;
        walk = AdaptiveMetropolis.withIndependenceSteps(parameters.length);
    }

    /** The stand-in takes each category by itself, and with more than two it would have most walks refused. */
    static boolean usesStandIn(int categories, int cells, int items) {
        return categories == 2 && cells >= MANY_CELLS * items;
    }

    double[] parameters() {
        return parameters;
    }

    /** With many answers it walks on a stand-in for the likelihood, and is then accepted as a whole, which corrects that. */
    void update(double[] position, boolean adapting, RandomGenerator random) {
        if (exact) {
            walk(position, () -> posterior.logLikelihood(position), adapting, random);
            return;
        }
        double[] parametersBefore = parameters;
        Conditionals priorBefore = posterior.prior;
        double meanBefore = position[posterior.meanAt(0)];
        ToDoubleFunction<Traits> quadratic = posterior.standIn(position);
        DoubleSupplier standIn = () -> quadratic.applyAsDouble(posterior.traits);
        double error = posterior.logLikelihood(position) - standIn.getAsDouble();
        walk(position, standIn, adapting, random);
        if (!(posterior.logLikelihood(position) - standIn.getAsDouble() - error > -random.nextExponential())) {
            parameters = parametersBefore;
            posterior.prior = priorBefore;
            position[posterior.meanAt(0)] = meanBefore;
        }
    }

    private void walk(double[] position, DoubleSupplier logLikelihood, boolean adapting, RandomGenerator random) {
        double[] offsets = posterior.groupOffsets(position);
        double[] standardMeans = new double[posterior.centrings.size()];
        for (int step = 0; step < standardMeans.length; step++) {
            double[] mean = posterior.centrings.get(step).mean(posterior.prior, offsets);
            standardMeans[step] = (position[posterior.meanAt(step)] - mean[0]) / mean[1];
        }
        double[] walked = prior.toWalk(parameters);
        walk.move(
                walked,
                at -> {
                    double[] moved = prior.fromWalk(at);
                    double logPrior = prior.logPrior(moved);
                    if (!Double.isFinite(logPrior)) {
                        return Double.NEGATIVE_INFINITY;
                    }
                    return logPrior
                            + moveTo(moved, standardMeans, offsets, position)
                            + posterior.decode(position)
                            + logLikelihood.getAsDouble();
                },
                prior.steps(),
                adapting,
                random);
        moveTo(prior.fromWalk(walked), standardMeans, offsets, position);
    }

    /** Returns the log prior of the standardised means. */
    private double moveTo(double[] moved, double[] standardMeans, double[] offsets, double[] position) {
        setParameters(moved);
        double sum = 0;
        for (int step = 0; step < standardMeans.length; step++) {
            double[] mean = posterior.centrings.get(step).mean(posterior.prior, offsets);
            double value = mean[0] + mean[1] * standardMeans[step];
            position[posterior.meanAt(step)] = value;
            sum += Math.log(mean[1]) - 0.5 * Math.pow(value / ItemsModel.MEAN_SD, 2);
        }
        return sum;
    }

    private void setParameters(double[] moved) {
        if (!Arrays.equals(moved, parameters)) {
            posterior.prior = prior.at(moved);
            parameters = moved;
        }
    }

    void persist(StateCodec codec) {
        double[] saved = parameters.clone();
        codec.doubles(saved);
        setParameters(saved);
        walk.persist(codec);
    }
}
