package org.latentmap.internal.spifa;

import java.util.Arrays;
import org.latentmap.internal.numeric.Vectors;

/**
 * Keeps a factor's scores as they are while t times a direction is added to them, by taking as much from the household noise
 * and the cluster effects. A cluster's effect takes the share of the direction's mean there that costs the two priors least.
 * The log of those priors then changes by t slope - t² precision / 2.
 *
 * @param ofNoise by household
 * @param ofClusters by cluster; empty if the model has no cluster effects
 */
record Compensation(int factor, double[] ofNoise, double[] ofClusters, double slope, double precision) {
    /** The direction is by household, and is not changed. */
    static Compensation of(State state, int factor, double[] direction) {
        Structure structure = state.structure;
        if (!structure.hasClusters()) {
            double[] along = state.noiseAlong(factor, direction);
            return new Compensation(factor, direction, new double[0], along[0], along[1]);
        }
        double variance = Math.exp(2 * state.logClusterSd[factor]);
        double[] sums = structure.clusterSums(direction);
        double[] ofClusters = new double[sums.length];
        Arrays.setAll(ofClusters, c -> sums[c] * variance / (1 + structure.clusterSizes[c] * variance));
        double[] ofNoise = direction.clone();
        structure.addByCluster(ofNoise, -1, ofClusters);
        double[] along = state.noiseAlong(factor, ofNoise);
        return new Compensation(
                factor,
                ofNoise,
                ofClusters,
                along[0] + Vectors.dot(ofClusters, state.clusterEffects[factor]) / variance,
                along[1] + Vectors.dot(ofClusters, ofClusters) / variance);
    }

    void apply(State state, double t) {
        Vectors.addScaled(state.noise[factor], -t, ofNoise);
        if (state.structure.hasClusters()) {
            Vectors.addScaled(state.clusterEffects[factor], -t, ofClusters);
        }
    }
}
