package org.latentmap.internal.spifa.approximate;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** An approximate fit failed numerically. The sampled fit that it started from is unharmed. */
public final class BreakdownException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private BreakdownException(Throwable cause) {
        super(cause);
    }

    /** Runs work in which an {@link IllegalStateException} means a matrix that is not positive definite, or a runaway. */
    static <T> T guard(Supplier<T> work) {
        try {
            return work.get();
        } catch (CancellationException cancelled) {
            throw cancelled;
        } catch (IllegalStateException e) {
            throw new BreakdownException(e);
        }
    }
}
