package org.latentmap.internal.fit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.fitformat.FamilyManifest;
import org.latentmap.internal.job.Version;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.Sample;

/** The entries of a {@link FamilyFit} in fit.lmfit, as docs/fit-format.md gives them. */
final class FamilyFile {
    private FamilyFile() {}

    static void write(FamilyFit fit, OutputStream stream) throws IOException {
        Draws draws = fit.draws();
        List<float[]> kept = fit.sample().kept();
        FitArchive.Out out = new FitArchive.Out(stream);
        out.entry("manifest.json");
        out.bytes(new ObjectMapper()
                .writeValueAsBytes(new FamilyManifest(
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
                        store(fit.run()),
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

    static FamilyFit read(JsonNode json, FitArchive.In in) throws IOException {
        FamilyManifest manifest = new ObjectMapper().treeToValue(json, FamilyManifest.class);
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
                new Sample(draws, kept, restore(manifest.run()), manifest.divergences()),
                manifest.seed(),
                manifest.warnings(),
                draws.summarise());
    }

    private static FamilyManifest.StoredRun store(RunRecord run) {
        return new FamilyManifest.StoredRun(
                run.warmup(),
                run.warmupCpuSeconds(),
                run.samplingCpuSeconds(),
                run.timedOut(),
                SharedCodec.storeDiagnostics(run.monitored()));
    }

    private static RunRecord restore(FamilyManifest.StoredRun run) {
        return new RunRecord(
                run.warmup(),
                run.warmupCpuSeconds(),
                run.samplingCpuSeconds(),
                run.timedOut(),
                SharedCodec.restoreDiagnostics(run.monitored()));
    }
}
