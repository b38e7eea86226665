package org.latentmap.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.linuxense.javadbf.DBFDataType;
import com.linuxense.javadbf.DBFField;
import com.linuxense.javadbf.DBFWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.util.LinearComponentExtracter;

/** Writes points or polygons as a Shapefile, for programs that read nothing newer. */
public final class ShapefileWriter {
    private static final int HEADER_BYTES = 100;
    private static final int FILE_CODE = 9994;
    private static final int VERSION = 1000;
    private static final int POINT = 1;
    private static final int POLYGON = 5;
    private static final int LONGEST_NAME = 10;
    private static final int LONGEST_TEXT = 254;

    private ShapefileWriter() {}

    /** The names that the table's columns get. */
    public static List<String> fieldNames(Table table) {
        return PlainNames.of(table.columnNames(), LONGEST_NAME);
    }

    /** The files' contents, by extension. */
    public static Map<String, byte[]> parts(Table table) {
        Table.Shapes shapes = table.shapes();
        int type = shapes != null && Polygonal.class.isAssignableFrom(shapes.type()) ? POLYGON : POINT;
        List<byte[]> records =
                table.rows().stream().map(row -> record(row.geometry(), type)).toList();
        Envelope box = table.extent();
        ByteBuffer shp = ByteBuffer.allocate(HEADER_BYTES
                + records.stream().mapToInt(record -> 8 + record.length).sum());
        ByteBuffer shx = ByteBuffer.allocate(HEADER_BYTES + 8 * records.size());
        header(shp, type, box);
        header(shx, type, box);
        for (int index = 0; index < records.size(); index++) {
            byte[] record = records.get(index);
            shx.putInt(shp.position() / 2).putInt(record.length / 2);
            shp.putInt(index + 1).putInt(record.length / 2).put(record);
        }
        Map<String, byte[]> parts = new TreeMap<>(
                Map.of("shp", shp.array(), "shx", shx.array(), "dbf", dbf(table), "cpg", "UTF-8".getBytes(UTF_8)));
        table.crs().ifPresent(crs -> parts.put("prj", crs.wkt().getBytes(UTF_8)));
        return parts;
    }

    static void write(Table table, Path file) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, byte[]> part : parts(table).entrySet()) {
                zip.putNextEntry(new ZipEntry(table.name() + "." + part.getKey()));
                zip.write(part.getValue());
            }
        }
    }

    /** Lengths are in 16-bit words and big-endian, and the rest is little-endian. */
    private static void header(ByteBuffer file, int type, Envelope box) {
        file.putInt(FILE_CODE).position(24).putInt(file.capacity() / 2);
        box(
                file.order(ByteOrder.LITTLE_ENDIAN).putInt(VERSION).putInt(type),
                box.isNull() ? new Envelope(0, 0, 0, 0) : box);
        file.order(ByteOrder.BIG_ENDIAN).position(HEADER_BYTES);
    }

    private static void box(ByteBuffer into, Envelope box) {
        into.putDouble(box.getMinX())
                .putDouble(box.getMinY())
                .putDouble(box.getMaxX())
                .putDouble(box.getMaxY());
    }

    private static byte[] record(@Nullable Geometry geometry, int type) {
        if (geometry == null || geometry.isEmpty()) {
            return new byte[4];
        }
        // JTS's normal form has outlines clockwise and holes anticlockwise, as the format does.
        Geometry shape = geometry.norm();
        List<?> rings = LinearComponentExtracter.getLines(shape);
        byte[] bytes = new byte[(type == POINT ? 4 : 44 + 4 * rings.size()) + 16 * shape.getNumPoints()];
        ByteBuffer record =
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(type);
        if (type != POINT) {
            box(record, shape.getEnvelopeInternal());
            record.putInt(rings.size()).putInt(shape.getNumPoints());
            int start = 0;
            for (Object ring : rings) {
                record.putInt(start);
                start += ((LineString) ring).getNumPoints();
            }
        }
        Arrays.stream(shape.getCoordinates())
                .forEach(point -> record.putDouble(point.x).putDouble(point.y));
        return bytes;
    }

    private static byte[] dbf(Table table) {
        if (table.columns().isEmpty()) {
            // dBASE needs a field, and only a layer with no rows has none.
            return dbf(
                    new Table(table.name(), List.of(new Table.Column("id", String.class)), List.of(), null, List.of()));
        }
        List<String> names = fieldNames(table);
        DBFField[] fields = new DBFField[names.size()];
        Arrays.setAll(fields, column -> {
            Class<?> type = table.columns().get(column).type();
            if (Number.class.isAssignableFrom(type)) {
                return new DBFField(
                        names.get(column),
                        DBFDataType.NUMERIC,
                        type == Integer.class ? 9 : 24,
                        type == Integer.class ? 0 : 7);
            }
            int longest = table.rows().stream()
                    .mapToInt(row -> Cells.text(row.cells()[column]).getBytes(UTF_8).length)
                    .max()
                    .orElse(1);
            return new DBFField(names.get(column), DBFDataType.CHARACTER, Math.max(1, Math.min(longest, LONGEST_TEXT)));
        });
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DBFWriter writer = new DBFWriter(bytes, UTF_8)) {
            writer.setFields(fields);
            table.rows().forEach(row -> writer.addRecord(row.cells()));
        }
        return bytes.toByteArray();
    }
}
