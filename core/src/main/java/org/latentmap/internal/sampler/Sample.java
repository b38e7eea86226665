package org.latentmap.internal.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.numeric.Vectors;

/**
 * What a run of {@link RecordingChain}s leaves.
 *
 * @param kept a thinned sample of their snapshots, chain after chain
 */
public record Sample(Draws draws, List<float[]> kept, RunRecord run, int divergences) {
    private static final int MAX_KEPT = 2000;
    private static final int MIN_KEPT = 200;
    private static final int KEPT_VALUES = 20_000_000;

    /** How many snapshots of this size a fit keeps. While it samples, it holds up to twice as many. */
    public static int keptDraws(int size) {
        return Math.max(MIN_KEPT, Math.min(MAX_KEPT, KEPT_VALUES / size));
    }

    public boolean converged() {
        return run.verdict(draws, draws.summarise(), divergences, Verdict.Subject.SIMPLE)
                .converged();
    }

    /** One entry of the snapshots, in each kept draw. */
    public double[] column(int entry) {
        return each(state -> state[entry]);
    }

    public double[] each(ToDoubleFunction<float[]> value) {
        return kept.stream().mapToDouble(value).toArray();
    }

    /** A copy with at most this many of the snapshots, evenly spaced. */
    public Sample thinned(int most) {
        return new Sample(
                draws,
                Arrays.stream(Vectors.spaced(kept.size(), most))
                        .mapToObj(kept::get)
                        .toList(),
                run,
                divergences);
    }
}
