package org.latentmap.internal.sampler;

import java.util.List;

/** What the draws and the snapshots of a {@link RecordingChain} hold. */
public interface SnapshotLayout {
    /** The names of the values of a draw. */
    List<String> variables();

    /** The entries of a snapshot that must converge as well. */
    List<Monitored> monitored();

    /** The length of a snapshot. */
    int size();
}
