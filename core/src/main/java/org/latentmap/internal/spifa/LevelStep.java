package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.latentmap.internal.field.Field;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.numeric.Vectors;

/**
 * Raises a whole field by d and lowers each easiness by its loading times d. The likelihood is unchanged, and the normal
 * priors of the field and the easiness make d normal.
 */
final class LevelStep implements GibbsStep {
    private final int own;
    private final Field.Transform transform;
    private final double[] ones;
    private final double[] whiteOnes;
    private final double[] white;

    LevelStep(Structure structure, int own) {
        this.own = own;
        transform = structure.spatial[own].field().newTransform();
        ones = new double[structure.places.size()];
        Arrays.fill(ones, 1);
        whiteOnes = new double[ones.length];
        white = new double[ones.length];
    }

    @Override
    public void update(State state, RandomGenerator random) {
        Structure structure = state.structure;
        transform.moveTo(state.logRange[own]);
        transform.whiten(ones, whiteOnes);
        transform.whiten(state.field[own], white);
        double variance = Math.exp(2 * state.logSd[own]);
        double precision = Vectors.dot(whiteOnes, whiteOnes) / variance;
        double slope = -Vectors.dot(whiteOnes, white) / variance;
        int[] loadings = structure.loadingsOf[structure.spatial[own].factor()];
        for (int l : loadings) {
            int item = structure.loadings[l].item();
            NormalPrior prior = structure.easinessPriors[item];
            precision += Math.pow(state.loadings[l] / prior.sd(), 2);
            slope -= state.loadings[l] * prior.slope(state.easiness[item]);
        }
        double rise = slope / precision + random.nextGaussian() / Math.sqrt(precision);
        Vectors.shift(state.field[own], rise);
        for (int l : loadings) {
            state.easiness[structure.loadings[l].item()] -= state.loadings[l] * rise;
        }
    }
}
