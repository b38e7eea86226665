package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;

/**
 * Draws what the scores are regressed on, given the scores: each effect, each ratio and each factor's mean. The noise and
 * the cluster effects take up the change, and each is normal. Then each smooth effect's sd is drawn given its waves.
 */
record RegressionStep() implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        Structure structure = state.structure;
        for (int e = 0; e < state.effects.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            double[] column = structure.design[effect.column()].clone();
            Vectors.scale(column, state.effectScale(e));
            state.effects[e] += shift(state, effect.factor(), column, effect.prior(), state.effects[e], random);
        }
        for (int link = 0; link < state.ratio.length; link++) {
            Structure.Link joined = structure.links[link];
            state.ratio[link] += shift(
                    state,
                    joined.factor(),
                    state.fieldAtHouseholds(joined.field()),
                    NormalPrior.STANDARD,
                    state.ratio[link],
                    random);
        }
        double[] ones = new double[structure.households];
        Arrays.fill(ones, 1);
        for (int k = 0; k < structure.factors; k++) {
            int raised = k;
            double[] along = state.noiseAlong(k, ones);
            Vectors.shift(
                    state.noise[k], state.drawRise(factor -> factor == raised ? 1 : 0, -along[0], along[1], random));
        }
        IntStream.range(0, state.logSmoothSd.length).forEach(smooth -> drawSmoothSd(state, smooth, random));
    }

    private static double shift(
            State state, int factor, double[] column, NormalPrior prior, double value, RandomGenerator random) {
        Compensation compensation = Compensation.of(state, factor, column);
        double precision = compensation.precision() + 1 / (prior.sd() * prior.sd());
        double change =
                (compensation.slope() + prior.slope(value)) / precision + random.nextGaussian() / Math.sqrt(precision);
        compensation.apply(state, change);
        return change;
    }

    private static void drawSmoothSd(State state, int smooth, RandomGenerator random) {
        int[] waves = IntStream.range(0, state.effects.length)
                .filter(e -> state.structure.effects.get(e).smooth() == smooth)
                .toArray();
        double squares = Arrays.stream(waves)
                .mapToDouble(e -> state.effects[e] * state.effects[e])
                .sum();
        LogNormalPrior prior = state.structure.smooths.get(smooth).prior();
        double step = Slice.step(
                change -> prior.uncutLogDensity(state.logSmoothSd[smooth] + change)
                        - waves.length * change
                        - 0.5 * squares * Math.exp(-2 * change),
                0.7,
                random);
        state.logSmoothSd[smooth] += step;
        Arrays.stream(waves).forEach(e -> state.effects[e] *= Math.exp(-step));
    }
}
