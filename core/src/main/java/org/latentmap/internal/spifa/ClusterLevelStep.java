package org.latentmap.internal.spifa;

import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;

/** Does for all of a factor's cluster effects what {@link LevelStep} does for a field. */
record ClusterLevelStep(int factor) implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        double[] effects = state.clusterEffects[factor];
        double precision = Math.exp(-2 * state.logClusterSd[factor]);
        Vectors.shift(
                effects,
                state.drawRise(
                        raised -> raised == factor ? 1 : 0,
                        -precision * Vectors.sum(effects),
                        precision * effects.length,
                        random));
    }
}
