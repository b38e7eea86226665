package org.latentmap.internal.engine.spifa;

import java.io.IOException;
import java.io.OutputStream;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.fit.FitContent;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.spifa.SpifaFit;

/** What a fit to a survey holds: every row of the survey, used or not, and the fitted model. */
public record SpifaContent(Respondents respondents, SpifaFit fit, FieldMethod method) implements FitContent {
    public boolean isSpatial() {
        return !fit.fields().isEmpty();
    }

    public int[] usedRows() {
        return respondents.used(isSpatial());
    }

    @Override
    public String family() {
        return SpifaFile.SPIFA;
    }

    @Override
    public Draws draws() {
        return fit.draws();
    }

    @Override
    public RunRecord run() {
        return fit.run();
    }

    @Override
    public int divergences() {
        return fit.divergences();
    }

    @Override
    public int factors() {
        return fit.model().factors().size();
    }

    @Override
    public void write(Fitted fitted, OutputStream stream) throws IOException {
        SpifaFile.write(fitted, stream);
    }
}
