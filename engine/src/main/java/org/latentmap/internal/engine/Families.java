package org.latentmap.internal.engine;

import java.util.List;
import org.latentmap.api.Model;
import org.latentmap.internal.engine.index.IndexFamily;
import org.latentmap.internal.engine.items.ItemsFamily;
import org.latentmap.internal.engine.panel.PanelFamily;
import org.latentmap.internal.engine.spifa.SpifaFamily;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.FitFile;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.NamedFit;
import org.latentmap.internal.formats.Upload;

/** Every family of models. */
public final class Families {
    private static final List<Family> ALL =
            List.of(new SpifaFamily(), new IndexFamily(), new PanelFamily(), new ItemsFamily());

    private Families() {}

    /** Opens a saved fit of any family. */
    public static Fitted readFit(Upload file) {
        return FitFile.read(file, ALL);
    }

    static Family of(Model model) {
        return ALL.stream()
                .filter(family -> family.modelType().isInstance(model))
                .findFirst()
                .orElseThrow();
    }

    static Family of(NamedFit fit) {
        return ALL.stream()
                .filter(family -> family.name().equals(fit.fitted().family()))
                .findFirst()
                .orElseThrow();
    }
}
