package org.latentmap.internal.fit;

import java.util.List;
import java.util.Optional;
import org.latentmap.api.Warning;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.sampler.RunRecord;

/**
 * A fit of any family, which is what fit.lmfit holds. Immutable.
 *
 * @param source the file or layer that it was fitted to
 * @param approximate whether it is a preview
 * @param warnings of reading and fitting; the verdict is not among them
 * @param summaries of the draws
 */
public record Fitted(
        String source,
        long seed,
        boolean approximate,
        List<Warning> warnings,
        FitContent content,
        List<Summary> summaries) {
    public static Fitted of(String source, long seed, boolean approximate, List<Warning> warnings, FitContent content) {
        return new Fitted(
                source,
                seed,
                approximate,
                List.copyOf(warnings),
                content,
                content.draws().summarise());
    }

    /** For the family that made it. */
    public <C extends FitContent> C content(Class<C> type) {
        return type.cast(content);
    }

    public String family() {
        return content.family();
    }

    public Draws draws() {
        return content.draws();
    }

    public RunRecord run() {
        return content.run();
    }

    public int divergences() {
        return content.divergences();
    }

    public Summary summary(String variable) {
        return summaries.get(draws().variables().indexOf(variable));
    }

    public Verdict verdict() {
        return run().verdict(draws(), summaries, divergences(), new Verdict.Subject(content.factors(), approximate));
    }

    /** The verdict, unless the fit has converged. */
    public Optional<Warning> doubt() {
        Verdict verdict = verdict();
        return verdict.converged()
                ? Optional.empty()
                : Optional.of(new Warning(
                        approximate ? Warning.Kind.APPROXIMATE : Warning.Kind.NOT_CONVERGED, verdict.inWords()));
    }

    /** Passes on the verdict and the warnings. */
    public void tell(Results results) {
        doubt().ifPresentOrElse(results::warn, () -> results.note(verdict().inWords()));
        warnings.forEach(results::warn);
        if (approximate) {
            results.labelApproximate();
        }
    }
}
