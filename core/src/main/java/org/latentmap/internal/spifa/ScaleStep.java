package org.latentmap.internal.spifa;

import java.util.random.RandomGenerator;
import org.latentmap.internal.sampler.Slice;

/**
 * Stretches a factor by s and shrinks its loadings to match. The likelihood is unchanged, so log s is drawn from the
 * priors and the Jacobian (Liu and Sabatti 2000, Biometrika 87:353).
 */
record ScaleStep(int factor) implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        int households = state.structure.households;
        double[] along = state.noiseAlong(factor, state.noise[factor]);
        double logStretch = Slice.step(
                step -> {
                    double growth = Math.expm1(step);
                    return households * step
                            - growth * (along[0] + 0.5 * growth * along[1])
                            + state.rescaledLogPrior(factor, 1 + growth);
                },
                2 / Math.sqrt(households),
                random);
        state.rescale(factor, Math.exp(logStretch));
    }
}
