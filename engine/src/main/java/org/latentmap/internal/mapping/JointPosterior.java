package org.latentmap.internal.mapping;

import java.util.OptionalDouble;
import org.latentmap.internal.decision.JointDraws;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.run.Monitor;

/** Draws of a fit's whole maps, with the dependence between places. A quantity is an index into {@link MappedFit#names}. */
public interface JointPosterior {
    /** Draws at some points. */
    interface Maps {
        /** Visits a quantity's local level at every point, once for each draw. The visitor may change the array. */
        void visit(int quantity, int threads, Monitor monitor, JointDraws.Visitor visitor);
    }

    Maps at(Targets targets);

    /** Summarises the same local levels, from the same draws, one point at a time. */
    Predictor marginal();

    /** By draw, the quantity's average over the survey. */
    double[] surveyAverages(int quantity);

    /**
     * What the report calls things.
     *
     * @param quantity a column's heading, such as "Factor"
     * @param members those whose own values vary about the level of their place, such as "people"
     * @param value what each of them has, such as "score"
     */
    record Nouns(String quantity, String members, String value) {
        public static final Nouns OF_SURVEY = new Nouns("Factor", "people", "score");
    }

    default Nouns nouns() {
        return Nouns.OF_SURVEY;
    }

    /** By draw, the sd of one respondent's or item's own value about the level of its place. */
    double[] memberSd(int quantity);

    /**
     * The variance with which the answers of so many further respondents at a place measure its level. Empty for a family that cannot
     * say where to survey next.
     */
    default OptionalDouble errorVariance(int quantity, int respondents) {
        return OptionalDouble.empty();
    }
}
