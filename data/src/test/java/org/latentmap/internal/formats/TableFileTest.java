package org.latentmap.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

class TableFileTest {
    private static final String CLEAN = "id,região,lon\n007,sul,-1.5\n8,\"a,b\",2.25\n";

    @TempDir
    Path folder;

    private Table read(byte[] bytes) throws IOException {
        return TableFile.read(
                Files.write(folder.resolve("file"), bytes), "file", new LayerChoice(null, LayerChoice.Kind.POINTS));
    }

    private static byte[] zip(String... namesAndTexts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                zip.putNextEntry(new ZipEntry(namesAndTexts[i]));
                zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    static Stream<byte[]> sameTable() throws IOException {
        return Stream.of(
                CLEAN.getBytes(UTF_8),
                ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8),
                CLEAN.getBytes(StandardCharsets.UTF_16),
                CLEAN.getBytes(StandardCharsets.UTF_16LE),
                CLEAN.getBytes(ISO_8859_1),
                ("Survey of 2020,,\n\n" + CLEAN + ",,\n\n").getBytes(UTF_8),
                "sep=;\nid;região;lon\n007;sul;-1,5\n8;a,b;2,25".getBytes(UTF_8),
                " id \tregião\tlon\n007\t sul\t-1,5\n8\ta,b\t2,25\n".getBytes(UTF_8),
                zip("../up/t.csv", CLEAN, "__MACOSX/._t.csv", "junk"),
                """
                {"type": "FeatureCollection", "features": [
                  {"type": "Feature", "geometry": null, "properties": {"id": "007", "região": "sul", "lon": -1.5}},
                  {"type": "Feature", "geometry": null, "id": 8, "properties": {"lon": 2.25, "região": "a,b"}}]}
                """.getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("sameTable")
    void everyWayOfSavingGivesTheSameCells(byte[] bytes) throws IOException {
        Table table = read(bytes);
        assertThat(table.columnNames()).containsExactly("id", "região", "lon");
        assertThat(table.rows())
                .extracting(row -> Cells.text(row.cells()[0]) + "|" + Cells.text(row.cells()[1]) + "|"
                        + Cells.number(row.cells()[2]).orElseThrow())
                .containsExactly("007|sul|-1.5", "8|a,b|2.25");
    }

    @Test
    void aCommaThatMayMarkThousandsIsNotGuessed() throws IOException {
        assertThat(Cells.number(read("id,x\n1,\"203,016\"\n".getBytes(UTF_8)).cell(0, 1)))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1,250.5|12,000|-980.25",
                "1.250,5|12.000|-980,25",
                "1\u00a0250,5|12\u00a0000|-980,25",
                "1'250.5|12'000|-980.25"
            })
    void oneNumberWithBothMarksShowsHowItsColumnWritesThousands(String cells) throws IOException {
        Table table = read(("id\tx\na\t" + cells.replace("|", "\nb\t")).getBytes(UTF_8));
        assertThat(table.rows())
                .extracting(row -> Cells.number(row.cells()[1]).orElseThrow())
                .containsExactly(1250.5, 12_000.0, -980.25);
    }

    @Test
    void aColumnThatMixesTwoWaysOfWritingThousandsStaysText() throws IOException {
        Table table = read("id;x\na;1,250.5\nb;1.250,5\nc;12,000\n".getBytes(UTF_8));
        assertThat(table.rows()).allMatch(row -> Cells.number(row.cells()[1]).isEmpty());
    }

    @Test
    void aRowOfTotalsIsSkippedWithAWarningButARowThatIsOnlyNamedSoIsKept() throws IOException {
        String rows = "id,q,income\na,1,10.5\nb,0,20\n";
        Table summed = read((rows + "TOTAL,1,30.5\n").getBytes(UTF_8));
        assertThat(summed.size()).isEqualTo(2);
        assertThat(summed.warnings()).containsExactly("Skipped as a row of totals in file: line 4.");
        assertThat(read((rows + "Soma,1,15\n").getBytes(UTF_8)).size()).isEqualTo(3);
        assertThat(read((rows + "c,1,30.5\n").getBytes(UTF_8)).size()).isEqualTo(3);
    }

    @Test
    void aColumnIsFoundThoughItsNameHasANoBreakSpace() throws IOException {
        assertThat(read("id,went\u00a0hungry\na,1\n".getBytes(UTF_8)).find("went hungry"))
                .hasValue(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a,b,c~1,2,3~4,5~ | Line 3 of file has 2 cells",
                "a,b~1,2~3,\"4~5,6~ | line 3",
                "~~ | is empty",
                "{\"features\": [ | not valid JSON",
                "{\"factors\": []} | not GeoJSON",
                "{\"features\": [{\"geometry\": {\"type\": \"Point\", \"coordinates\": [1]}}]} | Feature 1",
                "SQLite format 3 and then nonsense | not a whole GeoPackage"
            })
    void aBrokenFileIsNamed(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n').getBytes(UTF_8)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aZipMustSayWhichLayerAndMayNotBeABomb() {
        assertThatThrownBy(() -> read(zip("a.csv", CLEAN, "b.csv", CLEAN))).hasMessageContaining("Choose one of a, b");
        assertThatThrownBy(() -> read(zip("a.csv", "0".repeat(60 << 20)))).hasMessageContaining("times its size");
    }

    @Test
    void aGeoPackageReadsBack() throws IOException {
        Point point = new GeometryFactory().createPoint(new Coordinate(203_000, 9_220_000));
        Path file = folder.resolve("odd ?#% name.gpkg");
        GeoPackageWriter.write(
                new Table(
                        "a\"; DROP",
                        List.of(new Table.Column("x\"y", Double.class)),
                        List.of(new Table.Row(new Object[] {1.5}, point, 0), new Table.Row(new Object[1], null, 0)),
                        new Table.Shapes(Point.class, Crs.ofEpsg(32719), false),
                        List.of()),
                file);
        Table table = TableFile.read(file, "file", new LayerChoice(null, LayerChoice.Kind.POINTS));
        assertThat(table.cell(0, table.require("x\"y"))).isEqualTo(1.5);
        assertThat(table.rows()).extracting(Table.Row::geometry).containsExactly(point, null);
        assertThat(table.shapes().crs().epsg()).contains(32719);
        assertThat(folder.toFile().list()).hasSize(1);
    }
}
