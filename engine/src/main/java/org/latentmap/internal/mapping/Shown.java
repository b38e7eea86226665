package org.latentmap.internal.mapping;

import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.report.Section;

/** What a run's predictions add to its report. */
public record Shown(MapView.Drawing drawing, List<Section> sections) {
    /** Nothing yet. */
    public static Shown blank() {
        return new Shown(new MapView.Drawing(), new ArrayList<>());
    }
}
