package org.latentmap.internal.prediction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentmap.internal.run.Words;

/**
 * The level that exceedance probabilities refer to. A value lies beyond it if it is above it, or else below it if
 * {@code below} is set.
 *
 * @param fromSurvey whether the value is measured from the survey's average, and not from the model's 0. That average
 *     is itself uncertain, so each draw is measured from its own.
 */
public record Threshold(double value, boolean below, boolean fromSurvey) {
    /** A threshold that is measured from the model's 0. */
    public Threshold(double value, boolean below) {
        this(value, below, false);
    }

    /** What it is measured from in each draw, given the survey's average in each. */
    public double[] origins(double[] surveyAverages) {
        return fromSurvey ? surveyAverages : new double[surveyAverages.length];
    }

    public static Threshold above(double value) {
        return new Threshold(value, false);
    }

    /** How far beyond it a value lies; negative on the other side. */
    public double excess(double other) {
        return below ? value - other : other - value;
    }

    /** The share of the draws that lie beyond it. */
    public double share(double[] draws) {
        return (double) Arrays.stream(draws).filter(draw -> excess(draw) > 0).count() / draws.length;
    }

    /** The share of the draws that lie beyond it, when each is measured from its own origin. */
    public double share(double[] draws, double[] origins) {
        return share(IntStream.range(0, draws.length)
                .mapToDouble(d -> draws[d] - origins[d])
                .toArray());
    }

    /** Such as "above 0.5", or "above the survey's average plus 0.5". */
    public String inWords() {
        String side = below ? "below " : "above ";
        if (!fromSurvey) {
            return side + Words.digits(value, 10);
        }
        return side + "the survey's average"
                + (value == 0 ? "" : (value > 0 ? " plus " : " minus ") + Words.digits(Math.abs(value), 10));
    }
}
