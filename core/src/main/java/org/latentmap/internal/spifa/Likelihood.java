package org.latentmap.internal.spifa;

import java.util.Arrays;
import org.latentmap.internal.numeric.Vectors;

/** The log likelihood of all answers, and its gradient. Serves one thread. */
final class Likelihood {
    /** By factor, then household. */
    final double[][] scoreGradient;

    final double[][] scores;

    private final Structure structure;
    private final double[] work;

    Likelihood(Structure structure) {
        this.structure = structure;
        scoreGradient = new double[structure.factors][structure.households];
        scores = new double[structure.factors][structure.households];
        work = new double[structure.households];
    }

    /** Overwrites the scores' gradient and the slopes in the items' parameters. Returns the log likelihood if {@code withValue}, and else 0. */
    double evaluate(State state, ParameterGradient parameterSlopes, boolean withValue) {
        for (int k = 0; k < structure.factors; k++) {
            state.scores(k, scores[k]);
            Arrays.fill(scoreGradient[k], 0);
        }
        double total = 0;
        for (int item = 0; item < structure.items; item++) {
            Arrays.fill(work, state.easiness[item]);
            for (int loading : structure.loadingsOfItem[item]) {
                Vectors.addScaled(work, state.loadings[loading], scores[structure.loadings[loading].factor()]);
            }
            total += structure.terms[item].replaceBySlopes(
                    work, state.ancillary[item], parameterSlopes.ancillary[item], withValue);
            parameterSlopes.easiness[item] = Vectors.sum(work);
            for (int loading : structure.loadingsOfItem[item]) {
                int factor = structure.loadings[loading].factor();
                parameterSlopes.loadings[loading] = Vectors.dot(work, scores[factor]);
                Vectors.addScaled(scoreGradient[factor], state.loadings[loading], work);
            }
        }
        return total;
    }
}
