package org.latentmap.internal.results;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.text.Csv;

/** The content of a CSV file. It keeps the table itself, so that a preview's can be given one more column when it is written. */
public record CsvFile(List<String> header, Supplier<Stream<? extends List<?>>> rows)
        implements Product.Document.Content {
    /** The rows are asked for each time that the file is written. */
    public static Product.Document of(List<String> header, Supplier<Stream<? extends List<?>>> rows) {
        return new Product.Document(new CsvFile(header, rows));
    }

    /** With a last column that has the same value in every row. */
    Product.Document withColumn(String name, Object value) {
        return of(
                Lists.join(header, List.of(name)),
                () -> rows.get().map(row -> {
                    List<@Nullable Object> cells = new ArrayList<>(row);
                    cells.add(value);
                    return cells;
                }));
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        Csv.write(out, header, rows.get());
    }
}
