package org.latentmap.internal.sampler;

/** A chain whose whole state fits one vector. */
public interface RecordingChain extends Chain {
    /** The state after the last draw, laid out as its model says. */
    float[] snapshot();

    default int divergences() {
        return 0;
    }
}
