package org.latentmap.internal.fit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.fitformat.FitManifest;
import org.latentmap.internal.fitformat.ManifestMigration;
import org.latentmap.internal.fitformat.SpifaManifest;
import org.latentmap.internal.fitformat.StoredSpifa;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.Sample;

/** A saved fit whose manifest has been read. Its family reads the entries that follow, in their order. */
public final class StoredFit {
    /** Before this version, a fit to a survey had its details in its manifest. */
    private static final int FIRST_WITH_ONE_MANIFEST = 3;

    private final ObjectMapper json = new ObjectMapper();
    private final FitManifest manifest;
    private final @Nullable StoredSpifa detailsOfOldManifest;
    private final FitArchive.In in;

    StoredFit(JsonNode stored, FitArchive.In in) throws IOException {
        this.in = in;
        if (stored.path("version").asInt() < FIRST_WITH_ONE_MANIFEST
                && stored.path("family").asText().equals("spifa")) {
            SpifaManifest old = json.treeToValue(stored, SpifaManifest.class);
            manifest = ManifestMigration.manifest(old);
            detailsOfOldManifest = ManifestMigration.details(old);
        } else {
            manifest = json.treeToValue(stored, FitManifest.class);
            detailsOfOldManifest = null;
        }
    }

    public FitManifest manifest() {
        return manifest;
    }

    /** The entries that are left. */
    public FitArchive.In entries() {
        return in;
    }

    /** Reads the entry that follows the manifest. */
    public <T> T readDetails(Class<T> type) throws IOException {
        if (detailsOfOldManifest != null) {
            return type.cast(detailsOfOldManifest);
        }
        in.entry(FitFile.DETAILS);
        return json.readValue(in.rest(), type);
    }

    /** Reads the next entry as the draws of the parameters. */
    public Draws readDraws() throws IOException {
        return in.draws(manifest.variables(), manifest.chains(), manifest.iterations());
    }

    public RunRecord run() {
        return SharedCodec.restore(manifest.run());
    }

    /** Reads all that a {@link SnapshotContent} wrote. The content is made only once the checksum has matched. */
    public <T> FitContent readSnapshots(Class<T> detailsType, BiFunction<T, Sample, FitContent> content)
            throws IOException {
        T details = readDetails(detailsType);
        Draws draws = readDraws();
        in.entry(SnapshotContent.KEPT);
        List<float[]> kept = new ArrayList<>();
        while (kept.size() < manifest.keptDraws()) {
            kept.add(in.floats(Math.max(1, manifest.keptSize())));
        }
        in.finish();
        return content.apply(details, new Sample(draws, kept, run(), manifest.divergences()));
    }
}
