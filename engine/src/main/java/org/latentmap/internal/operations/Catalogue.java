package org.latentmap.internal.operations;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.engine.Families;

/** Every operation. One that is listed here is a command, a WPS process and a toolbox tool. */
public final class Catalogue {
    /** The main ones come first in every list that users see. Those of the other families follow. */
    private static final List<String> FIRST = List.of("map", "fit", "predict", "explore", "compare");

    public static final List<Operation> OPERATIONS = Stream.concat(
                    Families.ALL.stream().flatMap(family -> family.operations().stream()),
                    Stream.of(PredictOperation.PREDICT, CompareOperation.COMPARE))
            .sorted(Comparator.comparingInt(
                    operation -> FIRST.contains(operation.name()) ? FIRST.indexOf(operation.name()) : FIRST.size()))
            .toList();

    private Catalogue() {}

    public static Optional<Operation> find(String name) {
        return OPERATIONS.stream()
                .filter(operation -> operation.name().equalsIgnoreCase(name))
                .findFirst();
    }
}
