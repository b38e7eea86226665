package org.latentmap.internal.fitformat;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entry manifest.json. Before version 3, fits to surveys had a {@link SpifaManifest} instead.
 *
 * @param keptSize the number of values in each kept draw; for a survey's fit, of its parameters
 * @param warningKinds one for each warning; null before version 3
 * @param approximate whether it is a preview; absent before version 3
 */
public record FitManifest(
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
        StoredRun run,
        int divergences,
        List<String> warnings,
        @Nullable List<String> warningKinds,
        boolean approximate) {
    /** What sampling took. In version 1, monitored is null. */
    public record StoredRun(
            int warmup,
            double warmupCpuSeconds,
            double samplingCpuSeconds,
            boolean timedOut,
            @Nullable List<StoredDiagnostic> monitored) {}
}
