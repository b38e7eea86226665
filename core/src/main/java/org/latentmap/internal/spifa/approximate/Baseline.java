package org.latentmap.internal.spifa.approximate;

import java.util.Arrays;
import org.latentmap.internal.model.ScaleVariable;
import org.latentmap.internal.numeric.Lbfgs;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.ItemAnswers;
import org.latentmap.internal.survey.ItemLikelihood;
import org.latentmap.internal.survey.ItemTerm;

/** One distribution for all answers to an item, wherever they were given. Skill is measured against it. */
record Baseline(double easiness, double[] ancillary) {
    /** A prior this wide only keeps the estimate finite where a fold has one kind of answer. */
    private static final double EASINESS_SD = 2;

    private static final double TOLERANCE = 1e-3;

    /** The posterior mode. */
    static Baseline of(ItemLikelihood likelihood, ItemAnswers answers) {
        ItemTerm term = likelihood.term(answers, ScaleVariable::usualPrior);
        ItemLikelihood.Start start = likelihood.start(answers);
        int count = term.coordinateCount();
        double[] first = Arrays.copyOf(start.coordinates(), count + 1);
        first[count] = start.easiness();
        double[] variances = new double[first.length];
        Arrays.fill(variances, 1.0 / (1 + answers.given().length));
        double[] predictors = new double[answers.values().length];
        Lbfgs.Objective objective = (position, gradient) -> {
            double[] coordinates = Arrays.copyOf(position, count);
            double[] slopes = new double[count];
            Arrays.fill(predictors, position[count]);
            double value = term.replaceBySlopes(predictors, coordinates, slopes, true) + term.logPrior(coordinates);
            System.arraycopy(slopes, 0, gradient, 0, count);
            double standardised = (position[count] - start.easiness()) / EASINESS_SD;
            gradient[count] = Vectors.sum(predictors) - standardised / EASINESS_SD;
            return value - standardised * standardised / 2;
        };
        double[] mode = Lbfgs.maximise(objective, first, variances, TOLERANCE).position();
        return new Baseline(mode[count], term.ancillary(Arrays.copyOf(mode, count)));
    }
}
