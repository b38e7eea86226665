package org.latentmap.internal.fit;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/** Refuses to compare two fits whose data differ, since a likelihood of other data says nothing of which model is better. */
public record SameData(NamedFit first, NamedFit second) {
    /** Standardised values that are closer than this differ only by rounding. */
    private static final double ROUNDING = 1e-5;

    /** The difference follows the two names, as in "have different areas". The remedy is a sentence. */
    public void require(boolean same, String difference, String remedy) {
        if (!same) {
            throw new BadInputException(first.shortName() + " and " + second.shortName() + " " + difference
                    + ", so their criteria cannot be compared. " + remedy);
        }
    }

    /** Their order does not matter. */
    public void requireSameColumns(List<String> some, List<String> others) {
        require(
                Set.copyOf(some).equals(Set.copyOf(others)),
                "have different columns (" + Words.some(some) + " against " + Words.some(others) + ")",
                "Fit each model with the same --items.");
    }

    /** The values are standardised, and NaN where missing. */
    public void requireSameValues(String column, double[] some, double[] others) {
        require(
                IntStream.range(0, some.length)
                        .allMatch(i -> Double.isNaN(some[i])
                                ? Double.isNaN(others[i])
                                : Math.abs(some[i] - others[i]) < ROUNDING),
                "differ in the values of " + Words.quote(column),
                "Fit each model to the same file, with the same --log and --missing.");
    }
}
