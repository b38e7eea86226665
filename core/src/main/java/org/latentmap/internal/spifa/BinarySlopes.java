package org.latentmap.internal.spifa;

import java.util.Arrays;
import org.latentmap.internal.simd.Lanes;

/**
 * The binary items' part of the {@link Likelihood}'s gradient, in floats and vector instructions. It is good enough to steer
 * a trajectory whose acceptance rests on exact values. Serves one thread.
 */
final class BinarySlopes {
    private final Structure structure;
    private final Lanes lanes;

    /** By item, and empty unless it is binary. The padding is 0, like a missing answer. */
    private final float[][] signs;

    private final float[][] scores;
    private final float[][] scoreSlopes;
    private final float[] work;

    BinarySlopes(Structure structure, Lanes lanes) {
        this.structure = structure;
        this.lanes = lanes;
        work = new float[Lanes.padded(structure.households)];
        signs = Arrays.stream(structure.terms)
                .map(term -> term instanceof ItemTerm.Binary binary ? binary.signs() : new float[0])
                .toArray(float[][]::new);
        scores = new float[structure.factors][work.length];
        scoreSlopes = new float[structure.factors][work.length];
    }

    boolean takes(int item) {
        return signs[item].length > 0;
    }

    /** The scores are by factor, then household. */
    void start(double[][] exact) {
        for (int k = 0; k < exact.length; k++) {
            double[] from = exact[k];
            float[] to = scores[k];
            for (int i = 0; i < from.length; i++) {
                to[i] = (float) from[i];
            }
            Arrays.fill(scoreSlopes[k], 0);
        }
    }

    /** Sets the slopes in the item's loadings, and returns that in its easiness. */
    double add(State state, int item, int[] loadings, double[] loadingSlopes) {
        lanes.line(
                (float) state.easiness[item], (float) state.loadings[loadings[0]], scores[factor(loadings[0])], work);
        for (int l = 1; l < loadings.length; l++) {
            lanes.addAndDot((float) state.loadings[loadings[l]], scores[factor(loadings[l])], work, work);
        }
        double sum = lanes.probitSlopes(signs[item], work);
        for (int loading : loadings) {
            loadingSlopes[loading] = lanes.addAndDot(
                    (float) state.loadings[loading], work, scoreSlopes[factor(loading)], scores[factor(loading)]);
        }
        return sum;
    }

    /** Adds the slopes in the scores, of all items since {@link #start}. */
    void finish(double[][] exact) {
        for (int k = 0; k < exact.length; k++) {
            float[] from = scoreSlopes[k];
            double[] to = exact[k];
            for (int i = 0; i < to.length; i++) {
                to[i] += from[i];
            }
        }
    }

    private int factor(int loading) {
        return structure.loadings[loading].factor();
    }
}
