package org.latentmap.internal.fit;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.latentmap.api.Warning;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.fitformat.FamilyManifest;
import org.latentmap.internal.job.Version;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.Sample;

/** The content of a fit whose kept draws are snapshots of a chain's whole state, each in one vector. */
public interface SnapshotContent extends FitContent {
    Sample sample();

    /** Its data and model, as a record of the package {@code fitformat}. */
    Object storedDetails();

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
    default void write(Fitted fit, OutputStream stream) throws IOException {
        List<float[]> kept = sample().kept();
        FitArchive.Out out = new FitArchive.Out(stream);
        out.entry("manifest.json");
        out.bytes(new ObjectMapper()
                .writeValueAsBytes(new FamilyManifest(
                        FitFile.FORMAT,
                        FitFile.VERSION,
                        family(),
                        Version.number(),
                        fit.source(),
                        draws().variables(),
                        draws().chains(),
                        draws().iterations(),
                        kept.size(),
                        kept.get(0).length,
                        fit.seed(),
                        SharedCodec.store(run()),
                        divergences(),
                        fit.warnings().stream().map(Warning::message).toList())));
        out.entry("details.json");
        out.bytes(new ObjectMapper().writeValueAsBytes(storedDetails()));
        out.draws(draws());
        out.entry("kept.f32");
        for (float[] state : kept) {
            out.floats(state);
        }
        out.finish();
    }
}
