package org.latentmap.internal.sampler;

import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/**
 * How much to sample.
 *
 * @param draws kept per chain; empty to go on until the chains have converged
 * @param maxSeconds for preparation, warm-up and sampling together; may be infinite
 * @param drawBytes the memory that the draws may take if their number is not given
 */
public record SamplerSettings(
        long seed, int chains, int warmup, OptionalInt draws, double maxSeconds, int threads, long drawBytes) {
    public static final int DEFAULT_CHAINS = 4;
    public static final int DEFAULT_WARMUP = 300;
    public static final int MIN_DRAWS = 10;

    /** Over all chains. It bounds the memory that the draws take. */
    public static final int MAX_DRAWS = 400_000;

    /** A drawn value is held twice while convergence is judged: by iteration, and by variable. */
    public static final int BYTES_PER_VALUE = 2 * Double.BYTES;

    public SamplerSettings {
        if (draws.isPresent() && (long) chains * draws.getAsInt() > MAX_DRAWS) {
            throw new BadInputException(Words.count(chains, "chain") + " of " + Words.count(draws.getAsInt(), "draw")
                    + " exceed the limit of " + Words.count(MAX_DRAWS, "draw") + " in all. Ask for fewer.");
        }
    }

    public SamplerSettings withMaxSeconds(double seconds) {
        return new SamplerSettings(seed, chains, warmup, draws, seconds, threads, drawBytes);
    }

    public SamplerSettings withDrawBytes(long bytes) {
        return new SamplerSettings(seed, chains, warmup, draws, maxSeconds, threads, bytes);
    }

    /** The draws per chain at which sampling ends, converged or not, if each draw has so many values. */
    public int longestChain(int values) {
        long affordable = Math.min(MAX_DRAWS, drawBytes / ((long) BYTES_PER_VALUE * values));
        return draws.orElse((int) Math.max(MIN_DRAWS, affordable / chains));
    }

    public SplittableRandom randomFor(int chain) {
        return new SplittableRandom(seedFor(chain));
    }

    long seedFor(int chain) {
        SplittableRandom root = new SplittableRandom(seed);
        for (int skipped = 0; skipped < chain; skipped++) {
            root.nextLong();
        }
        return root.nextLong();
    }
}
