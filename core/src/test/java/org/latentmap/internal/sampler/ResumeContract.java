package org.latentmap.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.latentmap.internal.run.Monitor;

/** What every family promises: a run that goes on from any of its checkpoints gives exactly the fit of an unbroken run. */
public final class ResumeContract {
    private static final int WARMUP = 60;

    /** A batch of iterations is at most twice as long as the one before, so the first of sampling leaves some to draw. */
    private static final int DRAWS = 2 * WARMUP + 10;

    private static final String WARMING_UP = "Warming up";
    private static final String SAMPLING = "Sampling";

    private ResumeContract() {}

    /** Fits one model to one data set. */
    public interface Fit {
        /** Returns everything in the fit that depends on the draws. */
        List<?> run(SamplerSettings settings, Checkpoints checkpoints, Monitor monitor);
    }

    public static List<?> contents(Sample sample) {
        return List.of(sample.draws().values(), sample.kept(), sample.run().monitored(), sample.divergences());
    }

    /** Resumes at the start, in the middle and at the end of warm-up, and in sampling, with another number of threads. */
    public static void check(Fit fit) {
        History history = new History();
        List<?> unbroken = fit.run(settings(2), history, history);
        List<double[]> warmup = history.savedDuring(WARMING_UP);
        for (int stop : new int[] {0, warmup.size() - 2}) {
            checkResumed(fit, warmup.get(stop), unbroken, WARMING_UP, SAMPLING);
        }
        checkResumed(fit, warmup.get(warmup.size() - 1), unbroken, SAMPLING);
        checkResumed(fit, history.savedDuring(SAMPLING).get(0), unbroken, SAMPLING);
    }

    private static void checkResumed(Fit fit, double[] saved, List<?> unbroken, String... tasksLeft) {
        PrimitiveIterator.OfDouble values = Arrays.stream(saved).iterator();
        History history = new History() {
            @Override
            public void restore(Consumer<StateCodec> state) {
                state.accept(new Codec(unused -> values.nextDouble()));
            }
        };
        List<?> resumed = fit.run(settings(1), history, history);

        assertThat(values.hasNext())
                .as("whether part of the checkpoint is unread")
                .isFalse();
        assertThat(history.tasks.stream().distinct().filter(task -> !task.equals("Preparing")))
                .as("the work that the resumed run did")
                .containsExactly(tasksLeft);
        assertThat(history.savedDuring(SAMPLING)).as("batches drawn anew").isNotEmpty();
        assertThat(Arrays.deepEquals(arrays(resumed), arrays(unbroken)))
                .as("whether the resumed fit is the unbroken one")
                .isTrue();
    }

    /** Lists do not compare the contents of the arrays in them, and arrays do. */
    private static Object[] arrays(List<?> parts) {
        return parts.stream()
                .map(part -> part instanceof List<?> list ? arrays(list) : part)
                .toArray();
    }

    private static SamplerSettings settings(int threads) {
        return new SamplerSettings(
                1, 2, WARMUP, OptionalInt.of(DRAWS), Double.POSITIVE_INFINITY, threads, Long.MAX_VALUE);
    }

    /** The tasks that a run has announced, and every state that it has offered. */
    private static class History implements Checkpoints, Monitor {
        private record Saved(String task, double[] state) {}

        final List<String> tasks = new ArrayList<>();
        private final List<Saved> saved = new ArrayList<>();

        @Override
        public void progress(String task, double fraction) {
            tasks.add(task);
        }

        @Override
        public void restore(Consumer<StateCodec> state) {}

        @Override
        public void offer(Consumer<StateCodec> state, boolean last) {
            DoubleStream.Builder values = DoubleStream.builder();
            state.accept(new Codec(value -> {
                values.add(value);
                return value;
            }));
            saved.add(new Saved(tasks.get(tasks.size() - 1), values.build().toArray()));
        }

        List<double[]> savedDuring(String task) {
            return saved.stream()
                    .filter(each -> each.task().equals(task))
                    .map(Saved::state)
                    .toList();
        }
    }

    private record Codec(DoubleUnaryOperator exchange) implements StateCodec {
        @Override
        public void doubles(double[] values) {
            Arrays.setAll(values, i -> exchange.applyAsDouble(values[i]));
        }

        @Override
        public void floats(float[] values) {
            for (int i = 0; i < values.length; i++) {
                values[i] = (float) exchange.applyAsDouble(values[i]);
            }
        }
    }
}
