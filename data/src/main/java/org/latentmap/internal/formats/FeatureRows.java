package org.latentmap.internal.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.table.TableLimits;
import org.locationtech.jts.geom.Geometry;

/** Builds a table from features that each name their own properties. The columns come in order of first appearance. */
final class FeatureRows {
    private final String name;
    private final TableLimits limits;
    private final Set<String> columns = new LinkedHashSet<>();
    private final List<Table.Row> rows = new ArrayList<>();

    FeatureRows(String name, TableLimits limits) {
        this.name = name;
        this.limits = limits;
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    /** Such as "Feature 7 of survey.gml", for the one that is being read. */
    String describeNext() {
        return "Feature " + (rows.size() + 1) + " of " + name;
    }

    void add(Map<String, ? extends @Nullable Object> properties, @Nullable Geometry geometry) {
        columns.addAll(properties.keySet());
        limits.require(name, rows.size() + 1L, columns.size());
        rows.add(new Table.Row(columns.stream().map(properties::get).toArray(), geometry, 0));
    }

    /** A feature's cell is null where it lacks the property. Each geometry goes through {@code eastFirst}. */
    Table toTable(Table.Shapes shapes, UnaryOperator<Geometry> eastFirst, List<String> warnings) {
        return new Table(
                name,
                columns.stream().map(key -> new Table.Column(key, Object.class)).toList(),
                rows.stream()
                        .map(row -> new Table.Row(
                                Arrays.copyOf(row.cells(), columns.size()),
                                row.geometry() == null ? null : eastFirst.apply(row.geometry()),
                                0))
                        .toList(),
                shapes,
                warnings);
    }
}
