package org.latentmap.internal.limits;

import org.latentmap.internal.text.Cells;

/** The numbers that a setting may take, strictly between two bounds that may be infinite. The name is that of its option. */
public record OpenRange(String name, double above, double below) {
    public double require(double value) {
        return require(value, value);
    }

    /** For a number that was typed. A refusal quotes it as it was given. */
    public double require(double number, Object given) {
        if (!(number > above && number < below)) {
            throw Limits.refusal(
                    name,
                    given,
                    "a number" + (Double.isFinite(above) ? " above " + Cells.text(above) : "")
                            + (Double.isFinite(below) ? " and below " + Cells.text(below) : ""));
        }
        return number;
    }
}
