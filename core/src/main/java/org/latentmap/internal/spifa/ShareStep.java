package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;

/**
 * Draws a field's sd given the scores and the unit field, so that the noise takes up the difference. If the sd grows by
 * the share e, the noise v becomes v - e f, and its log density changes by e f'(P v) - e² P[k,k] f'f / 2, where P is the
 * inverse of the correlation matrix. Cluster effects take their part of it, as {@link Compensation} says.
 * The ratios of other factors that have the field shrink to match.
 */
record ShareStep(int own) implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        Structure structure = state.structure;
        int factor = structure.spatial[own].factor();
        Compensation compensation = Compensation.of(state, factor, state.fieldAtHouseholds(own));
        int[] links = IntStream.range(0, structure.links.length)
                .filter(link -> structure.links[link].field() == own)
                .toArray();
        double ratios = Arrays.stream(links)
                .mapToDouble(link -> state.ratio[link] * state.ratio[link])
                .sum();
        LogNormalPrior prior = structure.spatial[own].spec().sd();
        double step = Slice.step(
                change -> {
                    double share = Math.expm1(change);
                    return prior.logDensity(state.logSd[own] + change)
                            + share * (compensation.slope() - 0.5 * share * compensation.precision())
                            - links.length * change
                            - 0.5 * ratios / ((1 + share) * (1 + share));
                },
                0.5,
                random);
        state.logSd[own] += step;
        Vectors.scale(state.field[own], Math.exp(step));
        compensation.apply(state, Math.expm1(step));
        Arrays.stream(links).forEach(link -> state.ratio[link] *= Math.exp(-step));
    }
}
