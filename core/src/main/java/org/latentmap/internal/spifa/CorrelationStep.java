package org.latentmap.internal.spifa;

import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Slice;

/** Draws the correlation matrix R given the noise, whose density is det(R)^(-n/2) exp(-trace(R^-1 v'v) / 2). */
record CorrelationStep() implements GibbsStep {
    @Override
    public void update(State state, RandomGenerator random) {
        Structure structure = state.structure;
        double[][] scatter = Matrices.gram(state.noise);
        for (int index = 0; index < state.correlation.length; index++) {
            int moved = index;
            state.correlation[index] += Slice.step(
                    step -> {
                        double[] candidate = state.correlation.clone();
                        candidate[moved] += step;
                        return logDensity(structure, new CorrelationFactor(structure.factors, candidate), scatter);
                    },
                    3 / Math.sqrt(structure.households),
                    random);
        }
    }

    private static double logDensity(Structure structure, CorrelationFactor factor, double[][] scatter) {
        double[][] precision = factor.precision();
        double trace = 0;
        for (int k = 0; k < structure.factors; k++) {
            trace += Vectors.dot(precision[k], scatter[k]);
        }
        return factor.logPrior(structure.model.lkj()) - 0.5 * (structure.households * factor.logDeterminant() + trace);
    }
}
