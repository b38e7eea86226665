package org.latentmap.internal.fitformat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entry manifest.json of a fit that {@code fit} or {@code map} made, in versions 1 and 2.
 *
 * @param model as a model file has it, with every default written out
 * @param ids one for each input row, used or not
 * @param crs of the coordinates; null if there are none
 * @param monitored null in version 1
 */
public record SpifaManifest(
        String format,
        int version,
        String family,
        String writtenBy,
        String source,
        JsonNode model,
        List<StoredSpifa.StoredItem> items,
        List<StoredSpifa.StoredCovariate> covariates,
        List<String> ids,
        @Nullable String crs,
        List<String> variables,
        int chains,
        int iterations,
        int places,
        int keptDraws,
        double meanDeviance,
        StoredSpifa.StoredFieldMethod fieldMethod,
        boolean approximate,
        long seed,
        int warmup,
        double warmupCpuSeconds,
        double samplingCpuSeconds,
        boolean timedOut,
        int divergences,
        @Nullable List<StoredDiagnostic> monitored,
        List<String> warnings) {}
