package org.latentmap.internal.fit;

import java.util.List;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.sampler.RunRecord;

/** What a fit.lmfit of any model family holds. */
public interface Fitted {
    /** The name of its {@link Family}. */
    String family();

    /** The file or layer that it was fitted to. */
    String source();

    Draws draws();

    List<Summary> summaries();

    RunRecord run();

    int divergences();

    long seed();

    List<String> warnings();

    Verdict verdict();

    /** Passes on the verdict and the warnings. */
    default void tell(Results results) {
        Verdict verdict = verdict();
        if (verdict.converged()) {
            results.note(verdict.inWords());
        } else {
            results.warn(verdict.inWords());
        }
        warnings().forEach(results::warn);
        if (verdict.approximate()) {
            results.labelApproximate();
        }
    }
}
