package org.latentmap.internal.engine.spifa;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.approximate.BreakdownException;
import org.latentmap.internal.spifa.approximate.ItemFields;
import org.latentmap.internal.spifa.approximate.Problem;

/**
 * The items' own fields of one fit, fitted when they are first needed. They follow from the saved fit and from nothing else,
 * so they are not saved with it. Thread-safe.
 */
public final class ItemFieldCache {
    private final SpifaFit fit;
    private final ReentrantLock lock = new ReentrantLock();
    private boolean tried;
    private @Nullable ItemFields fitted;

    ItemFieldCache(SpifaFit fit) {
        this.fit = fit;
    }

    /** Empty if the model does not give its items fields in a run that does or does not predict answers, or if their fit broke down. */
    Optional<ItemFields> get(boolean predictsAnswers, int threads, Monitor monitor) {
        if (!fit.model().hasItemFields(predictsAnswers)) {
            return Optional.empty();
        }
        try {
            lock.lockInterruptibly();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Cancelled.");
        }
        try {
            if (!tried) {
                fitted = ItemFields.fit(new Problem(fit), threads, monitor);
                tried = true;
            }
            return Optional.ofNullable(fitted);
        } catch (BreakdownException e) {
            tried = true;
            return Optional.empty();
        } finally {
            lock.unlock();
        }
    }
}
