package org.latentmap.internal.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.formats.ProductFile;
import org.latentmap.internal.formats.Scratch;

/** Writes one product beside its target and then renames it, so that a failure leaves an earlier file whole. */
public final class WholeFile {
    private WholeFile() {}

    /** The target's extension chooses the format of a layer. */
    public static void write(Product product, Path target) throws IOException {
        Path file = ProductFile.withFolder(target.toAbsolutePath());
        try (Scratch scratch = new Scratch(Files.createTempDirectory(file.getParent(), ".latentmap-part-"))) {
            Path part = scratch.folder().resolve(file.getFileName());
            ProductFile.write(product, part);
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }
}
