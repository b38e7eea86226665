package org.latentmap.internal.prediction;

import java.util.Arrays;
import org.latentmap.internal.run.Words;

/** The level that matters, and on which side of it. */
public record Threshold(double value, boolean below) {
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

    /** "above 0.5". */
    public String inWords() {
        return (below ? "below " : "above ") + Words.digits(value, 10);
    }
}
