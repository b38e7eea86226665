package org.latentmap.internal.sampler;

import java.util.List;

/**
 * What {@link ChainRunner} needs to know of one model to run its chains. An instance serves one run.
 *
 * @param <C> the model's kind of chain
 */
public interface Sampler<C extends Chain> {
    /** The names of the values with which each draw begins. They are reported, and must converge. */
    List<String> variables();

    /** The names of the remaining values of each draw. They must converge too, but only their diagnostics are kept. */
    List<String> monitored();

    /** The number of draws per chain at which convergence is first judged. */
    int firstCheck();

    default Preparation preparation() {
        return Preparation.NONE;
    }

    /** Makes the chain with this number, once the preparation is done. Several threads may call it at once. */
    C start(int chain);

    /** Is called between the last iteration of warm-up and the first draw, and again in a run that resumes later. */
    default void endWarmup(List<C> chains) {}

    /** Saves or restores everything that has changed since the chains were made. */
    void persist(List<C> chains, StateCodec codec);
}
