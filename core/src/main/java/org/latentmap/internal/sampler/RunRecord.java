package org.latentmap.internal.sampler;

import java.util.List;
import java.util.stream.Stream;
import org.latentmap.internal.diagnostics.Diagnostic;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.diagnostics.Verdict;

/**
 * What a run of the sampler took, and how it went.
 *
 * @param warmup iterations per chain, fewer than asked for if time ran short
 * @param samplingCpuSeconds over all threads, after warm-up
 * @param timedOut whether the time limit cut any part of the run short
 * @param monitored the diagnostics of what is judged beside the parameters: field values, scores and the log density
 */
public record RunRecord(
        int warmup, double warmupCpuSeconds, double samplingCpuSeconds, boolean timedOut, List<Diagnostic> monitored) {
    public RunRecord {
        monitored = List.copyOf(monitored);
    }

    /** Judges the variables, by the given summaries of their draws, together with the monitored quantities. */
    public Verdict verdict(Draws draws, List<Summary> summaries, int divergences, Verdict.Subject subject) {
        return Verdict.of(
                Stream.concat(summaries.stream().map(Diagnostic::of), monitored.stream())
                        .toList(),
                draws.chains(),
                draws.iterations(),
                divergences,
                subject);
    }
}
