package org.latentmap.internal.fitting;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.mapping.GridPlan;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.report.Section;

/**
 * One family's part of the report and of run.json.
 *
 * @param facts what was fitted, as labelled lines
 */
public record FamilyPage(
        List<Section> sections,
        Map<String, String> facts,
        ObjectNode record,
        @Nullable MapView map,
        @Nullable GridPlan grid) {}
