package org.latentmap.internal.fit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.ZipException;
import org.latentmap.api.Warning;
import org.latentmap.internal.fitformat.FamilyManifest;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;

/** Opens fit.lmfit, and leaves its entries to the family that wrote them. Every released version must stay readable. */
public final class FitFile {
    public static final String FORMAT = "latentmap-fit";
    public static final int VERSION = 2;

    private FitFile() {}

    public static Fitted read(Upload upload, List<Family> families) {
        if (upload.source() instanceof LoadedFit loaded) {
            return loaded.fit();
        }
        try (InputStream stream = upload.source().open()) {
            FitArchive.In in = new FitArchive.In(stream);
            in.entry("manifest.json");
            JsonNode json = new ObjectMapper().readTree(in.rest());
            if (!json.path("format").asText().equals(FORMAT)) {
                throw new ZipException("its manifest is another program's");
            }
            if (json.path("version").asInt() > VERSION) {
                throw new BadInputException(upload.name() + " is in format version "
                        + json.path("version").asInt() + ", from a newer latentmap; this one reads up to version "
                        + VERSION + ". Upgrade to open it.");
            }
            return read(family(json.path("family").asText(), families, in), json, in);
        } catch (IOException e) {
            throw new BadInputException(
                    upload.name() + " is not a whole latentmap fit: "
                            + (e instanceof ZipException ? e.getMessage() : "it is cut short or altered")
                            + ". Use a fit.lmfit as latentmap wrote it, or fit again.",
                    e);
        }
    }

    /** An unknown family is blamed on a newer release only once the checksum has shown that its name is no accident. */
    private static Family family(String name, List<Family> families, FitArchive.In in) throws IOException {
        for (Family family : families) {
            if (family.name().equals(name)) {
                return family;
            }
        }
        in.skipToEnd();
        throw new BadInputException(
                "The fit is of the model " + Words.quote(name) + ", from a newer latentmap. Upgrade to open it.");
    }

    private static Fitted read(Family family, JsonNode json, FitArchive.In in) throws IOException {
        try {
            StoredFit file = new StoredFit(json, in);
            FamilyManifest manifest = file.manifest();
            return Fitted.of(
                    manifest.source(),
                    manifest.seed(),
                    file.isApproximate(),
                    manifest.warnings().stream()
                            .map(message -> new Warning(Warning.Kind.UNCLASSIFIED, message))
                            .toList(),
                    family.read(file));
        } catch (RuntimeException e) {
            // Until the checksum has been compared, any count or name may be nonsense.
            Workers.stopIfCancelled();
            throw new IOException(e);
        }
    }
}
