package org.latentmap.internal.engine;

import java.util.List;
import org.latentmap.internal.engine.index.IndexOperation;
import org.latentmap.internal.engine.items.ItemsOperation;
import org.latentmap.internal.engine.panel.PanelOperation;
import org.latentmap.internal.engine.spifa.SpifaOperations;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.FitFile;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/** Every family of models. */
public final class Families {
    public static final List<Family> ALL =
            List.of(new SpifaOperations(), new IndexOperation(), new PanelOperation(), new ItemsOperation());

    private Families() {}

    /** Opens a saved fit of any family. */
    public static Fitted readFit(Upload file) {
        return FitFile.read(file, ALL);
    }

    public static Family named(String name) {
        return ALL.stream()
                .filter(family -> family.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("The fit is of the model " + Words.quote(name)
                        + ", from a newer latentmap. Upgrade to open it."));
    }
}
