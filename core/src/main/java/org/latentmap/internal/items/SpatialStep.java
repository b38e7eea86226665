package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.sampler.AdaptiveMetropolis;
import org.latentmap.internal.sampler.StateCodec;

/**
 * A Metropolis update of the spatial parameters, with the difficulties' coordinates (see {@link Centring}) held fixed.
 * Each category's mean moves too, keeping its standardised distance from its conditional mean. A field of short range
 * weighs clustered items one by one, and one of long range weighs whole clusters. The means that they imply can differ
 * by several sds, so a fixed mean would block moves between the two.
 */
final class SpatialStep {
    /**
     * The cells of {@link Tallies} for each item, on average, from which the likelihood is worth approximating. With
     * fewer, it costs less than factoring the prior's covariance.
     */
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

    /**
     * Whether the walk uses a quadratic approximation of the log likelihood, the "stand-in". That treats the categories
     * as independent, so with more than two most walks would be rejected.
     */
    static boolean usesStandIn(int categories, int cells, int items) {
        return categories == 2 && cells >= MANY_CELLS * items;
    }

    double[] parameters() {
        return parameters;
    }

    /**
     * A walk on the stand-in is a proposal. It is accepted or rejected as a whole by the ratio of the true likelihood
     * to the stand-in, so the posterior stays exact (delayed acceptance).
     */
    void update(double[] position, boolean adapting, RandomGenerator random) {
        if (exact) {
            walk(position, posterior::logLikelihoodOfTraits, adapting, random);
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

    /** The log likelihood is that of the posterior's traits, which are decoded before it is asked for. */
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
