package org.latentmap.internal.formats;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.latentmap.internal.run.Workers;

/** Writes a product in the {@link FileFormat} that its file's extension names. */
public final class ProductFile {
    private ProductFile() {}

    /** A layer whose extension names no format is written as GeoJSON or GeoTIFF. */
    public static void write(Product product, Path file) throws IOException {
        if (product instanceof Product.Document document) {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                document.content().writeTo(out);
            }
            return;
        }
        boolean isTable = product instanceof Product.Features;
        FileFormat format = Arrays.stream(FileFormat.values())
                .filter(each -> each.holdsTables() == isTable && each.writer().isPresent())
                .filter(each -> file.toString().endsWith("." + each.writtenExtension()))
                .findFirst()
                .orElse(isTable ? FileFormat.GEOJSON : FileFormat.GEOTIFF);
        format.writer().orElseThrow().write(product, file);
    }

    /** All files of a run in one zip. */
    public static void writeZip(Map<String, Product> files, Path zipFile) throws IOException {
        try (Scratch scratch = Scratch.create();
                ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(zipFile))) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (Map.Entry<String, Product> file : files.entrySet()) {
                Workers.stopIfCancelled();
                Path written = withFolder(scratch.folder().resolve(file.getKey()));
                write(file.getValue(), written);
                zip.putNextEntry(new ZipEntry(file.getKey()));
                Files.copy(written, zip);
                Files.delete(written);
            }
        }
    }

    /** Makes the file's folder if need be, as for the files of a group, and returns the file. */
    public static Path withFolder(Path file) throws IOException {
        Path parent = file.toAbsolutePath().getParent();
        if (parent != null && !Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        return file;
    }
}
