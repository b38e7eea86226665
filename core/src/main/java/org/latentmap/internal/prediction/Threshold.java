package org.latentmap.internal.prediction;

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

    /** "above 0.5". */
    public String inWords() {
        return (below ? "below " : "above ") + Words.digits(value, 10);
    }
}
