package org.latentmap.internal.operations;

import java.util.List;
import java.util.Optional;
import org.latentmap.internal.catalogue.Operation;

/** Every operation. One that is listed here is a command, a WPS process and a toolbox tool. */
public final class Catalogue {
    public static final List<Operation> OPERATIONS = List.of(
            SpifaOperations.MAP,
            SpifaOperations.FIT,
            SpifaOperations.PREDICT,
            ExploreOperation.EXPLORE,
            CompareOperation.COMPARE,
            IndexOperation.INDEX,
            PanelOperation.PANEL,
            ItemsOperation.ITEMS);

    private Catalogue() {}

    public static Optional<Operation> find(String name) {
        return OPERATIONS.stream()
                .filter(operation -> operation.name().equalsIgnoreCase(name))
                .findFirst();
    }
}
