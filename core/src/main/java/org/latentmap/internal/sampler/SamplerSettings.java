package org.latentmap.internal.sampler;

import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;

/**
 * How much to sample.
 *
 * @param draws kept per chain; empty to go on until the chains have converged
 * @param maxSeconds for warm-up and sampling together; may be infinite
 */
public record SamplerSettings(long seed, int chains, int warmup, OptionalInt draws, double maxSeconds, int threads) {
    public static final int DEFAULT_CHAINS = 4;
    public static final int DEFAULT_WARMUP = 300;
    public static final int FEWEST_DRAWS = 10;

    /** Over all chains. It bounds the memory that the draws take. */
    public static final int MOST_DRAWS = 400_000;

    public SamplerSettings {
        if (draws.isPresent() && (long) chains * draws.getAsInt() > MOST_DRAWS) {
            throw new BadInputException(Words.count(chains, "chain") + " of " + Words.count(draws.getAsInt(), "draw")
                    + " exceed the limit of " + Words.count(MOST_DRAWS, "draw") + " in all. Ask for fewer.");
        }
    }

    public SplittableRandom randomFor(int chain) {
        SplittableRandom root = new SplittableRandom(seed);
        for (int skipped = 0; skipped < chain; skipped++) {
            root.nextLong();
        }
        return new SplittableRandom(root.nextLong());
    }
}
