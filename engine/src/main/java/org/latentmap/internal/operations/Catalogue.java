package org.latentmap.internal.operations;

import java.util.List;
import java.util.Optional;
import org.latentmap.internal.catalogue.Operation;

/** Every operation. One that is listed here is a command, a WPS process and a toolbox tool. */
public final class Catalogue {
    /** In the order of every list that users see. */
    public static final List<Operation> OPERATIONS = List.of(
            SurveyOperations.MAP,
            SurveyOperations.FIT,
            PredictOperation.PREDICT,
            SurveyOperations.EXPLORE,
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
