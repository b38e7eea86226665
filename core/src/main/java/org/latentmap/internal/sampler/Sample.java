package org.latentmap.internal.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/**
 * What a run of {@link RecordingChain}s leaves.
 *
 * @param kept a thinned sample of their snapshots, chain after chain
 */
public record Sample(Draws draws, List<float[]> kept, RunRecord run, int divergences) {
    private static final int MOST_KEPT = 2000;
    private static final int FEWEST_KEPT = 200;
    private static final int KEPT_VALUES = 20_000_000;

    /** The size is that of a snapshot. Convergence is first judged at {@code firstCheck} draws per chain. */
    public static Sample of(
            Function<RandomGenerator, RecordingChain> start,
            List<String> variables,
            int size,
            int firstCheck,
            SamplerSettings settings,
            Monitor monitor) {
        monitor.progress("Preparing", 0);
        int perChain = Math.max(FEWEST_KEPT, Math.min(MOST_KEPT, KEPT_VALUES / size)) / settings.chains();
        List<Keeping> chains = IntStream.range(0, settings.chains())
                .mapToObj(chain -> new Keeping(start.apply(settings.randomFor(chain)), new Thinned<>(perChain)))
                .toList();
        try (Workers workers = new Workers(settings.threads())) {
            ChainRunner runner = new ChainRunner(chains, settings, workers, monitor);
            runner.warmUp();
            Draws draws = runner.sample(variables, firstCheck);
            return new Sample(
                    draws,
                    chains.stream()
                            .flatMap(each -> each.kept().result().stream())
                            .toList(),
                    runner.record(),
                    chains.stream().mapToInt(each -> each.chain().divergences()).sum());
        }
    }

    private record Keeping(RecordingChain chain, Thinned<float[]> kept) implements Chain {
        @Override
        public void warmUp() {
            chain.warmUp();
        }

        @Override
        public double[] draw() {
            double[] values = chain.draw();
            kept.offer(chain::snapshot);
            return values;
        }
    }

    public boolean converged() {
        return Verdict.of(draws.summarise()).converged();
    }

    /** One entry of the snapshots, in each kept draw. */
    public double[] column(int entry) {
        return each(state -> state[entry]);
    }

    public double[] each(ToDoubleFunction<float[]> value) {
        return kept.stream().mapToDouble(value).toArray();
    }

    /** The same with so many kept draws at most. */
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
