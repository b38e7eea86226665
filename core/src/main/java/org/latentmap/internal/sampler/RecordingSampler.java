package org.latentmap.internal.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;

/**
 * Runs {@link RecordingChain}s, and keeps a thinned sample of their snapshots.
 */
public record RecordingSampler(
        SnapshotLayout layout, int firstCheck, Preparation preparation, ChainFactory factory, SamplerSettings settings)
        implements Sampler<RecordingSampler.Recorded> {
    /** Makes the chains. Several threads may call it at once. */
    public interface ChainFactory {
        /** The chain must take all its random numbers from this generator, which checkpoints save. */
        RecordingChain start(int chain, RandomGenerator random);
    }

    public Sample run(Checkpoints checkpoints, Monitor monitor) {
        ChainRunner.Result<Recorded> result =
                ChainRunner.run(this, settings, Deadline.after(settings.maxSeconds()), checkpoints, monitor);
        return new Sample(
                result.draws(),
                result.chains().stream()
                        .flatMap(each -> each.kept.result().stream())
                        .toList(),
                result.run(),
                result.chains().stream()
                        .mapToInt(each -> each.chain.divergences())
                        .sum());
    }

    @Override
    public List<String> variables() {
        return layout.variables();
    }

    @Override
    public List<String> monitored() {
        return Stream.concat(layout.monitored().stream().map(Monitored::name), Stream.of(Monitored.LOG_DENSITY))
                .toList();
    }

    @Override
    public Recorded start(int chain) {
        ResumableRandom random = new ResumableRandom(settings.seedFor(chain));
        return new Recorded(
                factory.start(chain, random),
                random,
                layout.monitored(),
                new ThinnedSample<>(Sample.keptDraws(layout.size()) / settings.chains()));
    }

    @Override
    public void persist(List<Recorded> chains, StateCodec codec) {
        for (Recorded each : chains) {
            each.random.persist(codec);
            each.chain.persist(codec);
            each.kept.persist(codec, () -> new float[layout.size()], snapshot -> {
                codec.floats(snapshot);
                return snapshot;
            });
        }
    }

    /** One chain, with its generator and the snapshots that it has left so far. */
    public static final class Recorded implements Chain {
        private final RecordingChain chain;
        private final ResumableRandom random;
        private final List<Monitored> monitored;
        private final ThinnedSample<float[]> kept;

        private Recorded(
                RecordingChain chain, ResumableRandom random, List<Monitored> monitored, ThinnedSample<float[]> kept) {
            this.chain = chain;
            this.random = random;
            this.monitored = monitored;
            this.kept = kept;
        }

        @Override
        public void warmUp() {
            chain.warmUp();
        }

        @Override
        public double[] draw() {
            double[] reported = chain.draw();
            float[] snapshot = chain.snapshot();
            kept.offer(() -> snapshot);
            double[] values = Arrays.copyOf(reported, reported.length + monitored.size() + 1);
            for (int index = 0; index < monitored.size(); index++) {
                values[reported.length + index] = snapshot[monitored.get(index).entry()];
            }
            values[values.length - 1] = chain.logDensity();
            return values;
        }
    }
}
