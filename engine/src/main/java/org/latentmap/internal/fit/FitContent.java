package org.latentmap.internal.fit;

import java.io.IOException;
import java.io.OutputStream;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.sampler.RunRecord;

/** The part of a fit that only its own family understands: its data, its model, and the draws that it predicts from. */
public interface FitContent {
    /** The name of its {@link Family}. */
    String family();

    /** Of the parameters that summary.csv lists. */
    Draws draws();

    RunRecord run();

    int divergences();

    default int factors() {
        return 1;
    }

    void write(Fitted fit, OutputStream stream) throws IOException;
}
