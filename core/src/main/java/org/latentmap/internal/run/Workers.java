package org.latentmap.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;

/** A fixed set of threads that run independent tasks, and stop when the job ends for any reason. */
public final class Workers implements AutoCloseable {
    /** How long a cancellation may go unnoticed. */
    private static final long POLL_MILLISECONDS = 100;

    private final ExecutorService pool;

    public Workers(int threads) {
        pool = Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, "latentmap-worker");
            thread.setDaemon(true);
            return thread;
        });
    }

    /**
     * Throws {@link CancellationException} if this thread's job has been cancelled. A long task must call it now and
     * then.
     */
    public static void stopIfCancelled() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("Cancelled.");
        }
    }

    /**
     * Runs tasks 0 to {@code count - 1} and waits for them all.
     *
     * @param finished told on this thread how many tasks have ended, at least every 100 ms; it may throw to cancel
     */
    public void run(int count, IntConsumer task, IntConsumer finished) {
        List<Future<?>> futures = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            int own = index;
            futures.add(pool.submit(() -> task.accept(own)));
        }
        int done = 0;
        while (done < count) {
            finished.accept(done);
            if (endsSoon(futures.get(done))) {
                done++;
            }
        }
    }

    private static boolean endsSoon(Future<?> future) {
        try {
            stopIfCancelled();
            future.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException stillRunning) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Cancelled.");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
        boolean interrupted = Thread.interrupted();
        try {
            pool.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
