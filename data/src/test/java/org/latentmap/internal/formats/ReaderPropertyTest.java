package org.latentmap.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;

/** Seeded random tables, saved in random ways. */
class ReaderPropertyTest {
    private static final List<String> WORDS =
            List.of("007", "são", "a b", "x;y", "p,q", "say \"no\"", "two\nlines", "=1+1", "1", "-2.5", "é\tü");

    @TempDir
    Path folder;

    private static List<List<String>> table(RandomGenerator random) {
        int width = random.nextInt(3, 8);
        return IntStream.range(0, random.nextInt(4, 20))
                .mapToObj(row -> IntStream.range(0, width)
                        .mapToObj(column -> row == 0 ? "coluna ã" + column : WORDS.get(random.nextInt(WORDS.size())))
                        .toList())
                .toList();
    }

    private Table read(byte[] bytes) throws IOException {
        return TableFile.read(
                Files.write(folder.resolve("file"), bytes), "file", new LayerChoice(null, LayerChoice.Kind.TABLE));
    }

    private static List<List<String>> texts(Table table) {
        return Stream.concat(
                        Stream.of(table.columnNames()),
                        table.rows().stream()
                                .map(row -> Arrays.stream(row.cells())
                                        .map(Cells::text)
                                        .toList()))
                .toList();
    }

    private static byte[] csv(List<List<String>> rows, RandomGenerator random) throws IOException {
        String charset =
                List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252").get(random.nextInt(4));
        StringBuilder text = new StringBuilder(charset.startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "");
        text.append(random.nextBoolean() ? "Inquérito 2024\n\n" : "");
        CSVPrinter printer = new CSVPrinter(
                text,
                CSVFormat.RFC4180
                        .builder()
                        .setDelimiter(",;\t".charAt(random.nextInt(3)))
                        .setRecordSeparator(List.of("\n", "\r\n", "\r", "\n\n").get(random.nextInt(4)))
                        .get());
        printer.printRecords(rows);
        return text.toString().getBytes(charset);
    }

    private static byte[] xlsx(Consumer<Worksheet> fill) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            fill.accept(book.newWorksheet("one"));
        }
        return bytes.toByteArray();
    }

    private static byte[] xlsx(List<List<String>> rows) throws IOException {
        return xlsx(sheet -> IntStream.range(0, rows.size())
                .forEach(row -> IntStream.range(0, rows.get(0).size())
                        .forEach(column ->
                                sheet.value(row + 1, column, rows.get(row).get(column)))));
    }

    @Test
    void howeverATableIsSavedItsCellsComeBack() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            RandomGenerator random = new SplittableRandom(seed);
            List<List<String>> rows = table(random);
            assertThat(texts(read(seed % 10 == 0 ? xlsx(rows) : csv(rows, random))))
                    .as("seed %d", seed)
                    .isEqualTo(rows);
        }
    }

    @Test
    void aSheetsNumbersDatesAndPaddedIdsAreReadAsShown() throws IOException {
        Table table = read(xlsx(sheet -> {
            IntStream.range(0, 5).forEach(column -> sheet.value(0, column, "c" + column));
            sheet.value(1, 0, 7);
            sheet.style(1, 0).format("000").set();
            sheet.value(1, 1, 0.1 + 0.2);
            sheet.value(1, 2, true);
            sheet.value(1, 3, LocalDate.of(2020, 3, 31));
            sheet.style(1, 3).format("dd/mm/yyyy").set();
        }));
        assertThat(texts(table).get(1)).containsExactly("007", "0.3", "true", "2020-03-31", "");
    }
}
