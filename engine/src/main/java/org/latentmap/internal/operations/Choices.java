package org.latentmap.internal.operations;

import java.util.Locale;
import org.latentmap.api.Factors;
import org.latentmap.internal.limits.Limits;
import org.latentmap.internal.text.Cells;

/** Turns the words of a choice into the public API's values, and back. */
final class Choices {
    private Choices() {}

    static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static <E extends Enum<E>> E constant(Class<E> type, String label) {
        return Enum.valueOf(type, label.toUpperCase(Locale.ROOT));
    }

    /** Reads a number, or "auto". */
    static Factors factors(String text) {
        return text.equalsIgnoreCase("auto")
                ? Factors.auto()
                : Factors.exactly(
                        (int) Limits.FACTORS.require(Cells.number(text).orElse(Double.NaN), text));
    }
}
