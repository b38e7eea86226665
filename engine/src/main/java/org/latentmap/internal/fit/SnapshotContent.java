package org.latentmap.internal.fit;

import java.io.IOException;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.Sample;

/** The content of a fit whose kept draws are snapshots of a chain's whole state, each in one vector. */
public interface SnapshotContent extends FitContent {
    /** The entry that holds the snapshots. */
    String KEPT = "kept.f32";

    Sample sample();

    @Override
    default Draws draws() {
        return sample().draws();
    }

    @Override
    default RunRecord run() {
        return sample().run();
    }

    @Override
    default int divergences() {
        return sample().divergences();
    }

    @Override
    default int keptDraws() {
        return sample().kept().size();
    }

    @Override
    default int keptSize() {
        return sample().kept().get(0).length;
    }

    @Override
    default void writeArrays(FitArchive.Out out) throws IOException {
        out.draws(draws());
        out.entry(KEPT);
        for (float[] state : sample().kept()) {
            out.floats(state);
        }
    }
}
