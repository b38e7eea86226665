package org.latentmap.internal.spifa;

import java.util.random.RandomGenerator;

/**
 * Chooses between a factor and its mirror image, which only the priors tell apart. Without it, a chain that
 * started on the side that the priors oppose would stay there, and have its loadings pulled towards zero.
 */
record MirrorStep(int factor) implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        double logOdds = state.rescaledLogPrior(factor, -1) - state.rescaledLogPrior(factor, 1);
        if (logOdds != 0 && Math.log(random.nextDouble()) < logOdds) {
            state.reflect(factor);
        }
    }
}
