package org.latentmap.internal.operations;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.sampler.SamplerSettings;

/** The inputs that say how much to sample. */
public final class SamplingInputs {
    private static final int MAX_CHAINS = 64;
    private static final int MAX_THREADS = 1024;
    private static final int DEFAULT_SECONDS = 600;

    public static final Input<Long> SEED = Input.integer(
                    "seed",
                    "Seed",
                    "The same seed gives the same draws, on any number of threads.",
                    -Input.LARGEST_INTEGER,
                    Input.LARGEST_INTEGER)
            .orElse(1)
            .advanced();
    public static final Input<Long> CHAINS = Input.integer(
                    "chains", "Chains", "Independent runs of the sampler, which must agree.", 1, MAX_CHAINS)
            .orElse(SamplerSettings.DEFAULT_CHAINS)
            .advanced();
    public static final Input<Long> WARMUP = Input.integer(
                    "warmup", "Warm-up", "Iterations per chain that tune the sampler and are not kept.", 0, 1_000_000)
            .orElse(SamplerSettings.DEFAULT_WARMUP)
            .advanced();
    public static final Input<Long> DRAWS = Input.integer(
                    "draws",
                    "Draws",
                    "Draws kept per chain. By default sampling goes on until it has converged.",
                    SamplerSettings.MIN_DRAWS,
                    SamplerSettings.MAX_DRAWS)
            .advanced();
    public static final Input<Double> MAX_TIME = Input.number(
                    "max-time",
                    "Time limit",
                    "Seconds of sampling, over all of the command's fits, after which it stops, converged or not. By default "
                            + DEFAULT_SECONDS + " for each fit, or no limit if the draws are given.",
                    0,
                    Double.POSITIVE_INFINITY)
            .advanced();
    public static final Input<Long> THREADS = Input.integer(
                    "threads", "Threads", "How many cores to use. By default all.", 1, MAX_THREADS)
            .advanced();

    public static final List<Input<?>> ALL = List.of(SEED, CHAINS, WARMUP, DRAWS, MAX_TIME, THREADS);

    public static final Input<Boolean> QUICK = Input.flag(
                    "quick",
                    "Quick preview",
                    "A short, approximate run for a first look at a large survey. Every output is labelled so.")
            .advanced();

    private static final int QUICK_CHAINS = 2;
    private static final int QUICK_WARMUP = 40;
    private static final int QUICK_DRAWS = 40;

    private SamplingInputs() {}

    public static SamplerSettings settings(Arguments arguments) {
        if (arguments.get(QUICK)) {
            if (Stream.of(CHAINS, WARMUP, DRAWS).anyMatch(arguments::isChanged)) {
                throw new BadInputException(
                        "--quick sets the chains, warm-up and draws itself. Leave those out, or leave out --quick.");
            }
            return new SamplerSettings(
                    arguments.get(SEED),
                    QUICK_CHAINS,
                    QUICK_WARMUP,
                    OptionalInt.of(QUICK_DRAWS),
                    arguments.find(MAX_TIME).orElse(Double.POSITIVE_INFINITY),
                    threads(arguments));
        }
        OptionalInt draws =
                arguments.find(DRAWS).stream().mapToInt(Long::intValue).findFirst();
        return new SamplerSettings(
                arguments.get(SEED),
                arguments.get(CHAINS).intValue(),
                arguments.get(WARMUP).intValue(),
                draws,
                arguments.find(MAX_TIME).orElse(draws.isPresent() ? Double.POSITIVE_INFINITY : DEFAULT_SECONDS),
                threads(arguments));
    }

    /** Never more than the caller allows, nor than the cores, since more would only take memory. */
    public static int threads(Arguments arguments) {
        int cores = Math.min(
                Runtime.getRuntime().availableProcessors(),
                arguments.caller().allowance().threads());
        return Math.min(cores, arguments.find(THREADS).map(Long::intValue).orElse(cores));
    }
}
