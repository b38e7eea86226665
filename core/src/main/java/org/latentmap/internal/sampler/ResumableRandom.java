package org.latentmap.internal.sampler;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Gives the numbers of a {@link SplittableRandom} with the same seed, but can be saved in a checkpoint, which that class
 * does not allow. Its whole state is a counter, which each number advances by a constant. Serves one thread.
 */
final class ResumableRandom implements RandomGenerator {
    /** The constant of SplitMix64: 2^64 divided by the golden ratio. */
    private static final long INCREMENT = 0x9e3779b97f4a7c15L;

    private long counter;

    ResumableRandom(long seed) {
        counter = seed;
    }

    @Override
    public long nextLong() {
        return new SplittableRandom(advance()).nextLong();
    }

    @Override
    public int nextInt() {
        return new SplittableRandom(advance()).nextInt();
    }

    private long advance() {
        long before = counter;
        counter += INCREMENT;
        return before;
    }

    void persist(StateCodec codec) {
        counter = codec.bits(counter);
    }
}
