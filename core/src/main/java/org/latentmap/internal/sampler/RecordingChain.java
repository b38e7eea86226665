package org.latentmap.internal.sampler;

/** A chain whose whole state fits one vector. Its {@link #draw} returns the reported variables alone. */
public interface RecordingChain extends Chain {
    /**
     * The log likelihood after the last draw, with or without the prior. It must mean the same in every chain, and so may
     * not depend on coordinates that a chain has tuned for itself.
     */
    double logDensity();

    /** The state after the last draw, laid out as its model says. */
    float[] snapshot();

    default int divergences() {
        return 0;
    }

    /** Saves or restores all that later iterations depend on, except for the random generator. */
    void persist(StateCodec codec);
}
