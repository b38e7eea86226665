package org.latentmap.internal.fit;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Monitor;

/** A family of models, as the code that opens any saved fit sees it. */
public interface Family {
    /** The word for it in a fit's manifest. */
    String name();

    /** The operations that make or prepare its fits. */
    List<Operation> operations();

    /** Reads the entries that follow the manifest. By default they are those of a {@link FamilyFit}. */
    default Fitted read(JsonNode manifest, FitArchive.In in) throws IOException {
        return FamilyFile.read(manifest, in);
    }

    /** Adds the maps, report and run.json of a fit of this family, with no sampling. The file's name is for messages. */
    void predict(Fitted fit, String fileName, Arguments arguments, Results results, Monitor monitor);
}
