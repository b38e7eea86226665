package org.latentmap.internal.engine.items;

import org.latentmap.internal.fit.SnapshotContent;
import org.latentmap.internal.fitformat.StoredItems;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.sampler.Sample;

/** What an items fit holds. */
public record ItemsContent(ItemsDetails details, Sample sample) implements SnapshotContent {
    @Override
    public String family() {
        return ItemsFamily.NAME;
    }

    @Override
    public StoredItems storedDetails() {
        return ItemsCodec.store(details);
    }

    public ItemsFit fit() {
        return details.with(sample);
    }
}
