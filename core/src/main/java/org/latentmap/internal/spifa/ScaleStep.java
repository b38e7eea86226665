package org.latentmap.internal.spifa;

import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;

/**
 * Stretches a factor by s and shrinks its loadings to match. The likelihood is unchanged, so log s is drawn from the
 * priors and the Jacobian s^(households - loadings) (Liu and Sabatti 2000, Biometrika 87:353).
 */
record ScaleStep(int factor) implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        Structure structure = state.structure;
        double[] precision = new CorrelationFactor(structure.factors, state.correlation).precision()[factor];
        double[] noise = state.noise[factor];
        double quadratic = precision[factor] * Vectors.dot(noise, noise);
        double linear = IntStream.range(0, structure.factors)
                .filter(other -> other != factor)
                .mapToDouble(other -> precision[other] * Vectors.dot(noise, state.noise[other]))
                .sum();
        OptionalInt own = structure.fieldOf(factor);
        double logStretch = Slice.step(
                step -> {
                    double stretch = Math.exp(step);
                    double sdPrior = own.isEmpty()
                            ? 0
                            : structure
                                    .spatial[own.getAsInt()]
                                    .spec()
                                    .sd()
                                    .logDensity(state.logSd[own.getAsInt()] + step);
                    return (structure.households - structure.loadingsOf[factor].length) * step
                            - stretch * (linear + 0.5 * stretch * quadratic)
                            + state.loadingLogPrior(factor, 1 / stretch)
                            + sdPrior;
                },
                2 / Math.sqrt(structure.households),
                random);
        state.rescale(factor, Math.exp(logStretch));
    }
}
