package org.latentmap.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Writes CSV that R, GIS programs and spreadsheets all read as meant. */
public final class Csv {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();
    private static final Pattern FORMULA = Pattern.compile("^\\s*[=+\\-@]|^[\\t\\r]");

    private Csv() {}

    /** Null and NaN become empty cells. The stream stays open. */
    public static void write(OutputStream out, List<String> header, Stream<? extends List<?>> rows) throws IOException {
        CSVPrinter printer = new CSVPrinter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), FORMAT);
        printer.printRecord(header.stream().map(Csv::cell).toList());
        Iterator<? extends List<?>> iterator = rows.iterator();
        while (iterator.hasNext()) {
            printer.printRecord(iterator.next().stream().map(Csv::cell).toList());
        }
        printer.flush();
    }

    /** Reads a file that {@link #write} wrote. Each row maps the columns' names, in order, to the text of its cells. */
    public static List<Map<String, String>> readBack(Path file) throws IOException {
        CSVFormat withHeader =
                FORMAT.builder().setHeader().setSkipHeaderRecord(true).get();
        try (CSVParser rows = withHeader.parse(Files.newBufferedReader(file))) {
            return rows.stream()
                    .map(row -> Collections.unmodifiableMap(row.toMap()))
                    .toList();
        }
    }

    /** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
    private static @Nullable String cell(@Nullable Object value) {
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? Cells.text(number) : null;
        }
        if (value == null) {
            return null;
        }
        String text = value.toString();
        return FORMULA.matcher(text).find() && Cells.number(text).isEmpty() ? "'" + text : text;
    }
}
