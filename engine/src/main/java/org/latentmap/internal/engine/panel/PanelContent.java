package org.latentmap.internal.engine.panel;

import org.latentmap.internal.fit.SnapshotContent;
import org.latentmap.internal.fitformat.StoredPanel;
import org.latentmap.internal.sampler.Sample;

/** What a panel fit holds. */
public record PanelContent(PanelDetails details, Sample sample) implements SnapshotContent {
    @Override
    public String family() {
        return PanelFamily.NAME;
    }

    @Override
    public StoredPanel storedDetails() {
        return PanelCodec.store(details);
    }

    @Override
    public int factors() {
        return details.model().factors();
    }
}
