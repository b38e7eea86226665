package org.latentmap.internal.engine.items;

import org.latentmap.internal.items.DifficultyDraws;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.mapping.JointPosterior;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.prediction.Threshold;

/** Joint draws of the local difficulty of an items fit. */
record JointDifficulty(ItemsFit fit, int maxDraws, long seed, Threshold threshold) implements JointPosterior {
    @Override
    public Maps at(Targets targets) {
        return new DifficultyDraws(fit, maxDraws, targets, seed)::visit;
    }

    @Override
    public Nouns nouns() {
        return new Nouns("Map", "new items", "difficulty");
    }

    @Override
    public Predictor marginal() {
        return fit.difficulty(threshold, maxDraws);
    }

    @Override
    public double[] surveyAverages(int quantity) {
        return ItemsFit.averageDifficulties(
                fit.states(maxDraws), fit.mappedSteps().get(quantity));
    }

    @Override
    public double[] memberSd(int quantity) {
        return DifficultyDraws.itemSd(fit, maxDraws, quantity);
    }
}
