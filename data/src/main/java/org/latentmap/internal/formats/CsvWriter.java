package org.latentmap.internal.formats;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Csv;

/** Writes a table's cells as CSV, without its geometries. */
final class CsvWriter {
    private CsvWriter() {}

    static void write(Table table, Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            Csv.write(out, table.columnNames(), table.rows().stream().map(row -> Arrays.asList(row.cells())));
        }
    }
}
