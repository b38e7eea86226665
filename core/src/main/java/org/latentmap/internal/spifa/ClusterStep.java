package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;

/**
 * Given the scores, shares out afresh what the fields and covariates leave of a factor between its clusters and its households.
 *
 * <p>Let P be the inverse of the correlation matrix, and d a cluster's mean of u + (P v)[k] / P[k,k]. For n households, d is
 * normal about u with variance 1 / (n P[k,k]). The effects' sd is drawn with them integrated out, which adds sd² to that
 * variance. Then each effect is drawn given d, and the noise takes up the change.
 */
record ClusterStep(int factor) implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        Structure structure = state.structure;
        double[] effects = state.clusterEffects[factor];
        double[] precision = new CorrelationFactor(structure.factors, state.correlation).precision()[factor];
        double[] innovations = new double[structure.households];
        for (int other = 0; other < structure.factors; other++) {
            Vectors.addScaled(innovations, precision[other] / precision[factor], state.noise[other]);
        }
        double[] means = structure.clusterMeans(innovations);
        Vectors.addScaled(means, 1, effects);
        double[] errors = new double[means.length];
        Arrays.setAll(errors, c -> 1 / (structure.clusterSizes[c] * precision[factor]));

        state.logClusterSd[factor] += Slice.step(
                step -> logDensity(structure, state.logClusterSd[factor] + step, means, errors), 0.5, random);

        double variance = Math.exp(2 * state.logClusterSd[factor]);
        double[] changes = new double[effects.length];
        for (int c = 0; c < effects.length; c++) {
            double weight = variance / (variance + errors[c]);
            changes[c] = weight * means[c] + Math.sqrt(weight * errors[c]) * random.nextGaussian() - effects[c];
        }
        Vectors.addScaled(effects, 1, changes);
        structure.addByCluster(state.noise[factor], -1, changes);
    }

    private double logDensity(Structure structure, double logSd, double[] means, double[] errors) {
        double variance = Math.exp(2 * logSd);
        LogProduct determinant = new LogProduct();
        double squares = 0;
        for (int c = 0; c < means.length; c++) {
            determinant.times(variance + errors[c]);
            squares += means[c] * means[c] / (variance + errors[c]);
        }
        return structure.clusterSdPriors[factor].logDensity(logSd) - 0.5 * (determinant.log() + squares);
    }
}
