package org.latentmap.internal.fitformat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entry details.json of a fit that {@code fit} or {@code map} made, from version 3 on.
 *
 * @param model as a model file has it, with every default written out
 * @param ids one for each input row, used or not
 * @param crs of the coordinates; null if there are none
 */
public record StoredSpifa(
        JsonNode model,
        List<SpifaManifest.StoredItem> items,
        List<SpifaManifest.StoredCovariate> covariates,
        List<String> ids,
        @Nullable String crs,
        int places,
        double meanDeviance,
        SpifaManifest.StoredFieldMethod fieldMethod) {}
