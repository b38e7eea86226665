package org.latentmap.api;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.limits.Limits;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/** The checks that the API's values share. Each names the setting that it refuses. */
final class Checks {
    private Checks() {}

    static String text(String name, String value) {
        if (value.isBlank()) {
            throw Limits.refusal(name, value, "some text");
        }
        return value;
    }

    static List<String> texts(String name, String... values) {
        return Arrays.stream(values).map(value -> requireNonNull(value, name)).toList();
    }

    static <T> List<T> some(String name, List<T> values) {
        if (values.isEmpty()) {
            throw new BadInputException("No value of " + name + " is given. Give one or more.");
        }
        return values;
    }

    static <T> T oneOf(String name, T value, List<T> allowed) {
        if (!allowed.contains(value)) {
            throw Limits.refusal(name, value, "one of " + Words.some(allowed));
        }
        return value;
    }

    static String crs(String code) {
        return Crs.parse(code).code();
    }
}
