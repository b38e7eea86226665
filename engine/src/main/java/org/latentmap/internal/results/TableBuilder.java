package org.latentmap.internal.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.diagnostics.Estimate;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;
import org.locationtech.jts.geom.Geometry;

/** A result's table, column by column. */
public final class TableBuilder {
    private final int size;
    private final List<Table.Column> columns = new ArrayList<>();
    private final List<IntFunction<? extends @Nullable Object>> cells = new ArrayList<>();

    public TableBuilder(int size) {
        this.size = size;
    }

    public TableBuilder text(String name, IntFunction<String> value) {
        columns.add(new Table.Column(name, String.class));
        cells.add(value);
        return this;
    }

    /** To six digits. */
    @SuppressWarnings("NullAway") // A cell may be null.
    public TableBuilder number(String name, IntToDoubleFunction value) {
        columns.add(new Table.Column(name, Double.class));
        cells.add(row -> Cells.rounded(value.applyAsDouble(row)));
        return this;
    }

    /** The columns STEM_mean, _sd, _lower and _upper. */
    public TableBuilder estimate(String stem, IntFunction<Estimate> value) {
        List<Estimate> all = IntStream.range(0, size).mapToObj(value).toList();
        return number(stem + "_mean", row -> all.get(row).mean())
                .number(stem + "_sd", row -> all.get(row).sd())
                .number(stem + "_lower", row -> all.get(row).lower())
                .number(stem + "_upper", row -> all.get(row).upper());
    }

    public Product.Features table(String name) {
        return new Product.Features(new Table(
                name,
                columns,
                IntStream.range(0, size)
                        .mapToObj(row -> new Table.Row(row(row), null, 0))
                        .toList(),
                null,
                List.of()));
    }

    public Product.Features layer(String name, Table.Shapes shapes, IntFunction<Geometry> geometry) {
        return new Product.Features(new Table(
                name,
                columns,
                IntStream.range(0, size)
                        .mapToObj(row -> new Table.Row(row(row), geometry.apply(row), 0))
                        .toList(),
                shapes,
                List.of()));
    }

    /** As the output's CSV document. */
    public void addTo(Results results, Output output) {
        results.table(
                output,
                columns.stream().map(Table.Column::name).toList(),
                IntStream.range(0, size).mapToObj(row -> Arrays.asList(row(row))));
    }

    private @Nullable Object[] row(int row) {
        return cells.stream().map(cell -> cell.apply(row)).toArray();
    }
}
