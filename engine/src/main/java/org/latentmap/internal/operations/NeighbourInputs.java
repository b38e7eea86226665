package org.latentmap.internal.operations;

import java.util.List;
import org.latentmap.api.Neighbours;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.limits.Limits;

/** The inputs that say which polygons are neighbours. */
final class NeighbourInputs {
    private static final Input<String> CONTIGUITY = Input.choice(
                    "contiguity",
                    "Neighbours",
                    "With queen a shared corner makes neighbours, and with rook only a shared edge.",
                    "queen",
                    "rook")
            .orElse("queen")
            .advanced();
    private static final Input<Double> SNAP = Input.number(
                    Limits.SNAP,
                    "Widest sliver",
                    "Polygons this many metres apart still touch. By default a 200th of the smaller one's width.")
            .advanced();
    static final List<Input<?>> ALL = List.of(CONTIGUITY, SNAP);

    private NeighbourInputs() {}

    static Neighbours rule(Arguments arguments) {
        Neighbours rule = arguments.get(CONTIGUITY).equals("rook") ? Neighbours.rook() : Neighbours.queen();
        return arguments.find(SNAP).map(rule::withSnapMetres).orElse(rule);
    }
}
