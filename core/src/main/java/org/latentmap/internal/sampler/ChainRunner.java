package org.latentmap.internal.sampler;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.diagnostics.Diagnostic;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/**
 * Runs the chains of any model side by side: the preparation, warm-up, and then sampling until they have converged.
 * Convergence is judged at draw counts that follow from the draws alone. Unless the time limit is reached, the result
 * therefore depends neither on the number of threads, nor on whether the run was stopped and resumed from a checkpoint.
 *
 * @param <C> the model's kind of chain
 */
public final class ChainRunner<C extends Chain> {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    // The chains advance in batches and wait for each other after each, so that they are equally long when time is up.
    // A long run takes longer batches, since the waiting wastes a core.
    private static final double MIN_BATCH_SECONDS = 0.25;
    private static final double MAX_BATCH_SECONDS = 5;
    private static final double BATCH_SHARE_OF_RUN = 0.1;

    /**
     * A chain's share of a batch is run in this many parts, each by whichever thread is free. Chains differ in speed,
     * and with one part each a core would stand idle at the end.
     */
    private static final int TURNS = 8;

    // Limits on the factor by which the chains grow between two judgements of convergence. A short chain's ESS is too
    // rough to justify more than a doubling.
    private static final double MIN_GROWTH = 1.15;
    private static final double MAX_GROWTH = 2;

    private static final double WARMUP_SHARE_OF_TIME = 0.5;
    private static final double WARMUP_SHARE_OF_PROGRESS = 0.3;

    /** A result needs some draws even if time is up. It takes this many over all chains, and two from each at least. */
    private static final int DRAWS_AFTER_DEADLINE = 40;

    /** What a run leaves. The draws are those of the sampler's variables. */
    public record Result<C extends Chain>(List<C> chains, Draws draws, RunRecord run) {}

    private final Sampler<C> sampler;
    private final SamplerSettings settings;
    private final Workers workers;
    private final Monitor monitor;
    private final List<String> variables;

    /** The names of all values of a draw: the variables, and then the monitored quantities. */
    private final List<String> names;

    private final AtomicLong cpuNanos = new AtomicLong();
    private final List<List<double[]>> kept = new ArrayList<>();
    private List<C> chains = List.of();
    private Deadline deadline;
    private Checkpoints checkpoints;
    private int batch = 1;
    private int warmed;
    private long warmupCpuNanos;
    private boolean timedOut;

    /** The draws per chain at which convergence is judged next; 0 before sampling. */
    private int goal;

    private List<Diagnostic> monitored = List.of();

    private ChainRunner(
            Sampler<C> sampler,
            SamplerSettings settings,
            Deadline deadline,
            Checkpoints checkpoints,
            Workers workers,
            Monitor monitor) {
        this.sampler = sampler;
        this.settings = settings;
        this.deadline = deadline;
        this.checkpoints = checkpoints;
        this.workers = workers;
        this.monitor = monitor;
        variables = sampler.variables();
        names = Stream.concat(variables.stream(), sampler.monitored().stream()).toList();
    }

    /**
     * Runs the sampler to the end, going on from a checkpoint if there is one.
     *
     * @param deadline that of the settings, counted from when the caller began its own work on the fit
     */
    public static <C extends Chain> Result<C> run(
            Sampler<C> sampler, SamplerSettings settings, Deadline deadline, Checkpoints checkpoints, Monitor monitor) {
        double prepared = sampler.preparation().shareOfProgress();
        try (Workers workers = new Workers(settings.threads())) {
            return new ChainRunner<>(sampler, settings, deadline, checkpoints, workers, monitor.stage(prepared, 1))
                    .run(monitor.stage(0, prepared));
        }
    }

    private Result<C> run(Monitor ofPreparation) {
        checkpoints.restore(this::persist);
        if (chains.isEmpty()) {
            prepare(ofPreparation);
            startChains();
        }
        warmUp();
        saveIfTimeRanOut();
        sampler.endWarmup(chains);
        Draws draws = sample();
        saveIfTimeRanOut();
        return new Result<>(
                chains, draws, new RunRecord(warmed, warmupCpuNanos / 1e9, cpuNanos.get() / 1e9, timedOut, monitored));
    }

    private void prepare(Monitor progress) {
        if (!sampler.preparation().run(deadline, workers, progress)) {
            // No later state is one that an unhurried run would pass through, so none is saved.
            timedOut = true;
            checkpoints = Checkpoints.NONE;
        }
        // Warm-up's share is of the time that is left now.
        deadline = Deadline.after(deadline.secondsLeft());
    }

    private void startChains() {
        List<C> started = new ArrayList<>(Collections.nCopies(settings.chains(), null));
        workers.run(
                started.size(),
                chain -> started.set(chain, sampler.start(chain)),
                done -> monitor.progress("Preparing", 0));
        chains = List.copyOf(started);
        chains.forEach(chain -> kept.add(new ArrayList<>()));
    }

    /** Nothing is saved after this, since draws that follow a warm-up cut short are not those of an unbroken run. */
    private void saveIfTimeRanOut() {
        if (timedOut) {
            checkpoints.offer(this::persist, true);
            checkpoints = Checkpoints.NONE;
        }
    }

    /** It is called only between batches, when every chain is at rest and all are equally long. */
    private void persist(StateCodec codec) {
        sampler.preparation().persist(codec);
        if (chains.isEmpty()) {
            startChains();
        }
        warmed = codec.count(warmed);
        goal = codec.count(goal);
        warmupCpuNanos = codec.bits(warmupCpuNanos);
        cpuNanos.set(codec.bits(cpuNanos.get()));
        kept.forEach(draws -> codec.rows(draws, names.size()));
        sampler.persist(chains, codec);
    }

    private void warmUp() {
        while (goal == 0 && warmed < settings.warmup() && !isOutOfTime(WARMUP_SHARE_OF_TIME)) {
            warmed += advance(
                    settings.warmup() - warmed,
                    chain -> chains.get(chain).warmUp(),
                    "Warming up",
                    WARMUP_SHARE_OF_PROGRESS * warmed / settings.warmup());
            checkpoints.offer(this::persist, false);
        }
        if (goal == 0) {
            warmupCpuNanos += cpuNanos.getAndSet(0);
        }
    }

    /** Samples to the end, and returns the draws of the variables. Of each monitored name it keeps the worst diagnostics. */
    private Draws sample() {
        int most = settings.longestChain(names.size());
        goal = goal > 0 ? goal : settings.draws().orElse(Math.min(sampler.firstCheck(), most));
        double progress = WARMUP_SHARE_OF_PROGRESS;
        String task = "Sampling";
        while (true) {
            // How many rounds it will take is unknown, so each takes most of what is left of the bar.
            double next = settings.draws().isPresent() ? 1 : progress + 0.6 * (1 - progress);
            boolean last = !drawUpTo(task, progress, next) || goal >= most;
            Draws all = collect();
            List<Diagnostic> diagnostics = diagnose(all, last ? variables.size() : 0, task, next);
            monitored = Diagnostic.worstByName(
                    diagnostics.subList(diagnostics.size() - (names.size() - variables.size()), diagnostics.size()));
            Draws draws = new Draws(variables, Arrays.copyOf(all.values(), variables.size()));
            if (last) {
                return draws;
            }
            Verdict verdict = Verdict.of(diagnostics, all.chains(), all.iterations(), 0, Verdict.Subject.SIMPLE);
            if (verdict.hasMixed()) {
                return draws;
            }
            double ess = verdict.worstEss().ess();
            goal = (int) Math.min(most, Math.ceil(goal * growth(ess)));
            progress = next;
            task = Double.isFinite(ess + verdict.worstRhat().rhat())
                    ? String.format(
                            Locale.ROOT,
                            "Sampling on (R-hat %.3f, ESS %.0f)",
                            verdict.worstRhat().rhat(),
                            ess)
                    : "Sampling on (some chains are stuck)";
        }
    }

    /** By how much the chains should grow to reach the ESS that is needed. Chains that are stuck have no ESS. */
    private static double growth(double ess) {
        return ess > 0 ? Math.max(MIN_GROWTH, Math.min(1.1 * Verdict.ESS_LIMIT / ess, MAX_GROWTH)) : MAX_GROWTH;
    }

    /** R-hat and ESS of each value of the draws, from the {@code first} on. */
    private List<Diagnostic> diagnose(Draws draws, int first, String task, double progress) {
        Diagnostic[] all = new Diagnostic[draws.variables().size() - first];
        workers.run(
                all.length,
                index ->
                        all[index] = Diagnostic.of(draws.variables().get(first + index), draws.values()[first + index]),
                done -> monitor.progress(task, progress));
        return List.of(all);
    }

    private boolean drawUpTo(String task, double progressFrom, double progressTo) {
        int from = kept.get(0).size();
        int have = from;
        int fewest = Math.max(2, Math.min(SamplerSettings.MIN_DRAWS, DRAWS_AFTER_DEADLINE / chains.size()));
        while (have < goal) {
            if (have >= fewest && isOutOfTime(1)) {
                return false;
            }
            have += advance(
                    (have < fewest && deadline.hasPassed() ? Math.min(fewest, goal) : goal) - have,
                    chain -> kept.get(chain).add(chains.get(chain).draw()),
                    task,
                    progressFrom + (progressTo - progressFrom) * (have - from) / (goal - from));
            checkpoints.offer(this::persist, false);
        }
        return true;
    }

    private boolean isOutOfTime(double share) {
        boolean out = deadline.share(share).hasPassed();
        timedOut |= out;
        return out;
    }

    /** Runs one batch of at most {@code most} iterations on every chain, and returns its length. */
    private int advance(int most, IntConsumer iterate, String task, double progress) {
        int iterations = Math.min(batch, most);
        long before = System.nanoTime();
        Queue<Turn> turns = new ConcurrentLinkedQueue<>();
        IntStream.range(0, chains.size()).forEach(chain -> turns.add(new Turn(chain, iterations)));
        workers.run(
                Math.min(chains.size(), settings.threads()),
                unused -> takeTurns(turns, (iterations + TURNS - 1) / TURNS, iterate),
                done -> monitor.progress(task, progress));
        double seconds = (System.nanoTime() - before) / 1e9;
        batch = (int) Math.max(1, Math.min(2.0 * batch, iterations * batchSeconds() / seconds));
        return iterations;
    }

    /** A chain that waits for a thread, and the iterations left of its batch. */
    private record Turn(int chain, int left) {}

    private void takeTurns(Queue<Turn> turns, int length, IntConsumer iterate) {
        long cpuBefore = THREADS.getCurrentThreadCpuTime();
        for (Turn turn = turns.poll(); turn != null; turn = turns.poll()) {
            for (int i = 0; i < Math.min(length, turn.left()); i++) {
                Workers.stopIfCancelled();
                iterate.accept(turn.chain());
            }
            if (turn.left() > length) {
                turns.add(new Turn(turn.chain(), turn.left() - length));
            }
        }
        cpuNanos.addAndGet(THREADS.getCurrentThreadCpuTime() - cpuBefore);
    }

    private double batchSeconds() {
        double seconds = Math.min(BATCH_SHARE_OF_RUN * deadline.secondsGone(), deadline.secondsLeft());
        return Math.max(MIN_BATCH_SECONDS, Math.min(seconds, MAX_BATCH_SECONDS));
    }

    private Draws collect() {
        double[][][] values =
                new double[names.size()][chains.size()][kept.get(0).size()];
        for (int chain = 0; chain < chains.size(); chain++) {
            for (int iteration = 0; iteration < kept.get(chain).size(); iteration++) {
                double[] draw = kept.get(chain).get(iteration);
                for (int variable = 0; variable < draw.length; variable++) {
                    values[variable][chain][iteration] = draw[variable];
                }
            }
        }
        return new Draws(names, values);
    }
}
