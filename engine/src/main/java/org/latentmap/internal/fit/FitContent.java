package org.latentmap.internal.fit;

import java.io.IOException;
import java.util.Optional;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.sampler.RunRecord;

/** The part of a fit that only its own family understands: its data, its model, and the draws that it predicts from. */
public interface FitContent {
    /** The name of its {@link Family}. */
    String family();

    /** Of the parameters that summary.csv lists. */
    Draws draws();

    /** Of further parameters for summary.csv, which no chain sampled. They are not saved, nor judged for convergence. */
    default Optional<Draws> unsampledDraws() {
        return Optional.empty();
    }

    RunRecord run();

    int divergences();

    default int factors() {
        return 1;
    }

    /** How many draws it keeps whole, for prediction. */
    int keptDraws();

    /** The number of values in each of those, fields apart. */
    int keptSize();

    /** Its data and model for details.json, as a record of the package {@code fitformat}. */
    Object storedDetails();

    /** Writes the entries that follow details.json, among them the {@link #draws}. */
    void writeArrays(FitArchive.Out out) throws IOException;
}
