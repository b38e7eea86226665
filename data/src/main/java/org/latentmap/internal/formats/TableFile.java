package org.latentmap.internal.formats;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Optional;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.table.Table;

/** Reads a table from a file in any {@link FileFormat}, which is told by its content and not its name. */
public final class TableFile {
    private TableFile() {}

    /** Reads a file; {@code name} stands for it in messages. */
    public static Table read(Path file, String name, LayerChoice layer) {
        try {
            SourceFile source = new SourceFile(file, name);
            return source.isZip() && FileFormat.of(source).isEmpty()
                    ? ZippedLayer.read(file, name, layer)
                    : readUnzipped(source, layer);
        } catch (AccessDeniedException e) {
            throw new BadInputException(name + " may not be read. Check its permissions.", e);
        } catch (IOException e) {
            throw new BadInputException(
                    name + " cannot be read, and may be cut short or damaged. Save it again as "
                            + FileFormat.tableFormatsInWords() + ".",
                    e);
        }
    }

    /** As {@link #read}, for a file that came alone and whose path is not the user's business. */
    public static Table readUpload(Path file, String name, LayerChoice layer) {
        try {
            return read(file, name, layer);
        } catch (BadInputException e) {
            throw new BadInputException(String.valueOf(e.getMessage()).replace(file.toString(), name), e);
        }
    }

    static Table readUnzipped(SourceFile file, LayerChoice layer) throws IOException {
        Optional<FileFormat> found = FileFormat.of(file);
        String remedy = " Save it as " + FileFormat.tableFormatsInWords() + ".";
        if (found.isEmpty()) {
            throw new BadInputException(file.name()
                    + (file.firstText().isEmpty()
                            ? " is empty. Choose a file with a header and rows."
                            : " is in a format that latentmap does not read." + remedy));
        }
        FileFormat format = found.get();
        if (!format.isAvailable()) {
            throw new BadInputException(file.name() + " is in the format " + format.title()
                    + ", which latentmap does not read inside GeoServer." + remedy);
        }
        return format.readTable(file, layer);
    }
}
