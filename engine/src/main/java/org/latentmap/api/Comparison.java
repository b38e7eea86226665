package org.latentmap.api;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.limits.Limits;
import org.latentmap.internal.run.BadInputException;

/** How fits are compared. Immutable. */
public final class Comparison {
    private final @Nullable Integer folds;
    private final Sampling sampling;
    private final boolean logLikelihoods;

    private Comparison(@Nullable Integer folds, Sampling sampling, boolean logLikelihoods) {
        this.folds = folds;
        this.sampling = sampling;
        this.logLikelihoods = logLikelihoods;
    }

    /** By DIC, WAIC and leave-one-out prediction, which need no more sampling. */
    public static Comparison defaults() {
        return new Comparison(null, Sampling.defaults(), false);
    }

    /** Also fits each {@link SpifaModel} this many times with spatial blocks left out, and scores its predictions of them. */
    public Comparison withFolds(int count, Sampling ofEachFold) {
        if (ofEachFold.isPreview()) {
            throw new BadInputException("A preview is too rough to compare models by. Use the default sampling.");
        }
        return new Comparison((int) Limits.FOLDS.require(count), ofEachFold, logLikelihoods);
    }

    /** Adds log_likelihood_N.csv for the Nth fit, with a row for each draw, as R's loo package takes it. */
    public Comparison withLogLikelihoods(boolean wanted) {
        return new Comparison(folds, sampling, wanted);
    }

    /** See {@link #withFolds}. */
    public OptionalInt folds() {
        return folds == null ? OptionalInt.empty() : OptionalInt.of(folds);
    }

    /** See {@link #withFolds}. */
    public Sampling sampling() {
        return sampling;
    }

    /** See {@link #withLogLikelihoods}. */
    public boolean logLikelihoods() {
        return logLikelihoods;
    }
}
