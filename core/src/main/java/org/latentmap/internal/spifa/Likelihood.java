package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;

/** The log likelihood of all answers, and its gradient. Serves one thread. */
final class Likelihood {
    final double[] easinessGradient;
    final double[] loadingGradient;

    /** By item, with the priors' part included. */
    final double[][] shapeGradient;

    /** By factor, then household. */
    final double[][] scoreGradient;

    private final Structure structure;
    private final int[][] loadingsOfItem;
    private final double[][] scores;
    private final double[] work;
    private final @Nullable BinarySlopes binary;

    Likelihood(Structure structure) {
        this.structure = structure;
        easinessGradient = new double[structure.items];
        loadingGradient = new double[structure.loadings.length];
        shapeGradient = Arrays.stream(structure.terms)
                .map(term -> new double[term.shapes()])
                .toArray(double[][]::new);
        scoreGradient = new double[structure.factors][structure.households];
        scores = new double[structure.factors][structure.households];

        work = new double[structure.households];
        loadingsOfItem = IntStream.range(0, structure.items)
                .mapToObj(item -> IntStream.range(0, structure.loadings.length)
                        .filter(loading -> structure.loadings[loading].item() == item)
                        .toArray())
                .toArray(int[][]::new);
        binary = Lanes.FOUND.map(lanes -> new BinarySlopes(structure, lanes)).orElse(null);
    }

    /** Overwrites the gradients. Returns the log likelihood if {@code withValue}, and else 0. */
    double evaluate(State state, boolean withValue) {
        for (int k = 0; k < structure.factors; k++) {
            state.scores(k, scores[k]);
            Arrays.fill(scoreGradient[k], 0);
        }
        BinarySlopes quick = withValue ? null : binary;
        if (quick != null) {
            quick.start(scores);
        }
        double total = 0;
        for (int item = 0; item < structure.items; item++) {
            if (quick != null && quick.takes(item)) {
                easinessGradient[item] = quick.add(state, item, loadingsOfItem[item], loadingGradient);
                continue;
            }
            Arrays.fill(work, state.easiness[item]);
            for (int loading : loadingsOfItem[item]) {
                Vectors.addScaled(work, state.loadings[loading], scores[structure.loadings[loading].factor()]);
            }
            total += structure.terms[item].replaceBySlopes(work, state.shape[item], shapeGradient[item], withValue);
            easinessGradient[item] = Vectors.sum(work);
            for (int loading : loadingsOfItem[item]) {
                int factor = structure.loadings[loading].factor();
                loadingGradient[loading] = Vectors.dot(work, scores[factor]);
                Vectors.addScaled(scoreGradient[factor], state.loadings[loading], work);
            }
        }
        if (quick != null) {
            quick.finish(scoreGradient);
        }
        return total;
    }
}
