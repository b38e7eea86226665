package org.latentmap.internal.fitting;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.catalogue.Version;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.Sample;

/** The entries of a {@link FamilyFit} in fit.lmfit, as docs/fit-format.md gives them. */
final class FamilyFile {
    /** The entry manifest.json. Its components' names are the format's keys. */
    record Manifest(
            String format,
            int version,
            String family,
            String writtenBy,
            String source,
            List<String> variables,
            int chains,
            int iterations,
            int keptDraws,
            int keptSize,
            long seed,
            RunRecord run,
            int divergences,
            List<String> warnings) {}

    private FamilyFile() {}

    static void write(FamilyFit fit, OutputStream stream) throws IOException {
        Draws draws = fit.draws();
        List<float[]> kept = fit.sample().kept();
        FitArchive.Out out = new FitArchive.Out(stream);
        out.entry("manifest.json");
        out.bytes(new ObjectMapper()
                .writeValueAsBytes(new Manifest(
                        FitFile.FORMAT,
                        FitFile.VERSION,
                        fit.family(),
                        Version.number(),
                        fit.source(),
                        draws.variables(),
                        draws.chains(),
                        draws.iterations(),
                        kept.size(),
                        kept.get(0).length,
                        fit.seed(),
                        fit.run(),
                        fit.divergences(),
                        fit.warnings())));
        out.entry("details.json");
        out.bytes(fit.details());
        out.draws(draws);
        out.entry("kept.f32");
        for (float[] state : kept) {
            out.floats(state);
        }
        out.finish();
    }

    static FamilyFit read(Manifest manifest, FitArchive.In in) throws IOException {
        in.entry("details.json");
        byte[] details = in.rest();
        Draws draws = in.draws(manifest.variables(), manifest.chains(), manifest.iterations());
        in.entry("kept.f32");
        List<float[]> kept = new ArrayList<>();
        while (kept.size() < manifest.keptDraws()) {
            kept.add(in.floats(Math.max(1, manifest.keptSize())));
        }
        in.finish();
        return new FamilyFit(
                manifest.family(),
                manifest.source(),
                details,
                new Sample(draws, kept, manifest.run(), manifest.divergences()),
                manifest.seed(),
                manifest.warnings(),
                draws.summarise());
    }
}
