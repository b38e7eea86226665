package org.latentmap.internal.fit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.fitformat.FamilyManifest;
import org.latentmap.internal.fitformat.SpifaManifest;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.Sample;

/** A saved fit whose manifest has been read. Its family reads the entries that follow, in their order. */
public final class StoredFit {
    private final ObjectMapper json = new ObjectMapper();
    private final FamilyManifest manifest;
    private final @Nullable SpifaManifest legacy;
    private final FitArchive.In in;

    StoredFit(JsonNode manifest, FitArchive.In in) throws IOException {
        this.in = in;
        if (manifest.path("family").asText().equals("spifa")) {
            SpifaManifest old = json.treeToValue(manifest, SpifaManifest.class);
            legacy = old;
            this.manifest = new FamilyManifest(
                    old.format(),
                    old.version(),
                    old.family(),
                    old.writtenBy(),
                    old.source(),
                    old.variables(),
                    old.chains(),
                    old.iterations(),
                    old.keptDraws(),
                    0,
                    old.seed(),
                    new FamilyManifest.StoredRun(
                            old.warmup(),
                            old.warmupCpuSeconds(),
                            old.samplingCpuSeconds(),
                            old.timedOut(),
                            old.monitored()),
                    old.divergences(),
                    old.warnings());
        } else {
            legacy = null;
            this.manifest = json.treeToValue(manifest, FamilyManifest.class);
        }
    }

    public FamilyManifest manifest() {
        return manifest;
    }

    public SpifaManifest spifaManifest() {
        return requireNonNull(legacy);
    }

    boolean isApproximate() {
        return legacy != null && legacy.approximate();
    }

    /** The entries that are left. */
    public FitArchive.In entries() {
        return in;
    }

    /** Reads the next entry as the draws of the parameters. */
    public Draws readDraws() throws IOException {
        return in.draws(manifest.variables(), manifest.chains(), manifest.iterations());
    }

    public RunRecord run() {
        return SharedCodec.restore(manifest.run());
    }

    /** Reads all that a {@link SnapshotContent} wrote. Its details are parsed only once the checksum has matched. */
    public <T> FitContent readSnapshots(Class<T> detailsType, BiFunction<T, Sample, FitContent> content)
            throws IOException {
        in.entry("details.json");
        byte[] details = in.rest();
        Draws draws = readDraws();
        in.entry("kept.f32");
        List<float[]> kept = new ArrayList<>();
        while (kept.size() < manifest.keptDraws()) {
            kept.add(in.floats(Math.max(1, manifest.keptSize())));
        }
        in.finish();
        return content.apply(
                json.readValue(details, detailsType), new Sample(draws, kept, run(), manifest.divergences()));
    }
}
