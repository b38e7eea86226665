package org.latentmap.internal.operations;

import java.util.OptionalInt;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.model.Variables;

/** A number of factors, or none to let the data choose. */
public record FactorCount(OptionalInt number) {
    private static final Input<Long> NUMBER = Input.integer("factors", "", "", 1, Variables.MAX_FACTORS);

    /** Reads a number, or "auto". */
    public static FactorCount parse(String text) {
        return new FactorCount(
                text.equalsIgnoreCase("auto")
                        ? OptionalInt.empty()
                        : OptionalInt.of(NUMBER.reader().apply(text).intValue()));
    }

    @Override
    public String toString() {
        return number.isPresent() ? String.valueOf(number.getAsInt()) : "auto";
    }
}
