package org.latentmap.internal.engine.index;

import org.latentmap.internal.fit.SnapshotContent;
import org.latentmap.internal.fitformat.StoredIndex;
import org.latentmap.internal.index.IndexFit;
import org.latentmap.internal.sampler.Sample;

/** What an index fit holds. */
public record IndexContent(IndexDetails details, Sample sample) implements SnapshotContent {
    @Override
    public String family() {
        return IndexFamily.NAME;
    }

    @Override
    public StoredIndex storedDetails() {
        return IndexCodec.store(details);
    }

    /** A model of the cities' means is fitted to those. */
    IndexFit fit() {
        return new IndexFit(
                details.model().aggregates() ? details.data().aggregated() : details.data(), details.model(), sample);
    }
}
