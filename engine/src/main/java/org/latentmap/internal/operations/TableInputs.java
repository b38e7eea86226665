package org.latentmap.internal.operations;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.geotools.referencing.CRS;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Input.Kind;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.table.LocationReader;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;

/** The inputs that say how a table is read, for every family. */
public final class TableInputs {
    public static final Input<Crs> CRS = Input.crs(
                    "crs",
                    "CRS of the input",
                    "For a file that states none, such as EPSG:32719. Columns named like lon and lat are EPSG:4326.")
            .advanced();
    public static final Input<String> X = Input.text(
                    "x", Kind.COLUMN, "X column", "Longitude or easting. By default the geometry, lon or x.")
            .advanced();
    public static final Input<String> Y = Input.text(
                    "y", Kind.COLUMN, "Y column", "Latitude or northing. By default the geometry, lat or y.")
            .advanced();
    public static final Input<String> ID = Input.text(
                    "id", Kind.COLUMN, "Id column", "Labels the scores. By default the column id, or the row's number.")
            .advanced();
    public static final Input<String> LAYER = Input.text(
                    "layer", Kind.TEXT, "Layer in the file", "Which layer to read from a file that has several.")
            .advanced();
    public static final Input<String> MISSING = Input.text(
                    "missing",
                    Kind.TEXT,
                    "Missing-value codes",
                    "Codes that mean no answer, such as -999,99. Empty cells, NA, NaN and null always do.")
            .advanced();
    public static final Input<String> LOG = Input.text(
                    "log",
                    Kind.COLUMNS,
                    "Items to log",
                    "Continuous items whose logarithm is used, which suits skewed ones.")
            .advanced();

    private TableInputs() {}

    public static LocationReader locationReader(Arguments arguments) {
        return new LocationReader(
                arguments.find(X).orElse(null),
                arguments.find(Y).orElse(null),
                arguments.find(CRS).orElse(null),
                null,
                missingValues(arguments));
    }

    /** From the id column, or else the rows' numbers. */
    public static List<String> ids(Table table, Arguments arguments, Consumer<String> warn) {
        OptionalInt column = arguments
                .find(ID)
                .map(name -> OptionalInt.of(table.require(name)))
                .orElseGet(() -> table.find("id"));
        List<String> ids = IntStream.range(0, table.size())
                .mapToObj(
                        row -> Cells.text(column.isPresent() ? table.cell(row, column.getAsInt()) : (Object) (row + 1)))
                .toList();
        Set<String> seen = new HashSet<>();
        List<String> repeated = ids.stream()
                .filter(id -> !seen.add(id))
                .distinct()
                .map(Words::quote)
                .toList();
        if (!repeated.isEmpty()) {
            warn.accept("Some ids occur more than once (" + Words.some(repeated, 5)
                    + "). Each row counts on its own, and the scores keep the input's order.");
        }
        return ids;
    }

    public static MissingValues missingValues(Arguments arguments) {
        return MissingValues.parse(arguments.find(MISSING).orElse(""));
    }
}
