package org.latentmap.internal.wps;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.geotools.api.util.InternationalString;
import org.geotools.data.util.NullProgressListener;
import org.geotools.process.ProcessException;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.run.BadInputException;

/** A job that this server has in hand. It always ends, and its end is saved. Thread-safe. */
final class Job implements Runnable {
    private final JobWork work;
    private final PrintWriter log;
    private final CompletableFuture<JobStatus> end = new CompletableFuture<>();
    private JobStatus status;
    private @Nullable Thread thread;
    private @Nullable String stopReason;

    Job(JobWork work, JobStatus accepted, PrintWriter log) {
        this.work = work;
        this.log = log;
        status = accepted;
    }

    synchronized JobStatus status() {
        return status;
    }

    CompletableFuture<JobStatus> end() {
        return end;
    }

    /** Ends it at once if it is waiting, and else as soon as its threads have stopped. */
    synchronized void stop(String reason) {
        if (!status.hasEnded() && stopReason == null) {
            stopReason = reason;
            if (thread == null) {
                finish(status.failed(reason, false));
            } else {
                thread.interrupt();
            }
        }
    }

    private synchronized boolean begin() {
        if (status.hasEnded()) {
            return false;
        }
        thread = Thread.currentThread();
        status = status.to(JobStatus.State.STARTED, 0, "Reading the inputs");
        return true;
    }

    @Override
    public void run() {
        if (!begin()) {
            return;
        }
        Duration longest = work.settings().longestJob();
        CompletableFuture<?> alarm = new CompletableFuture<>().orTimeout(longest.toMillis(), TimeUnit.MILLISECONDS);
        CompletableFuture<?> unused = alarm.whenComplete((none, timeout) -> {
            if (timeout != null) {
                stop("The job passed this server's limit of " + longest.toSeconds()
                        + " s. Set a shorter max-time, or fewer draws.");
            }
        });
        try {
            List<String> warnings = work.run(new Progress());
            finish(status().to(
                            JobStatus.State.SUCCEEDED,
                            100,
                            String.join("\n", Operation.join(List.of("Done."), warnings))));
        } catch (IOException | RuntimeException | Error e) {
            fail(e);
        } finally {
            alarm.complete(null);
        }
    }

    private synchronized void fail(Throwable failure) {
        Throwable cause =
                failure instanceof ProcessException && failure.getCause() != null ? failure.getCause() : failure;
        if (stopReason != null) {
            finish(status.failed(stopReason, false));
        } else if (cause instanceof BadInputException || cause instanceof OwsException) {
            finish(status.failed(String.valueOf(cause.getMessage()), true));
        } else if (cause instanceof OutOfMemoryError) {
            finish(status.failed(
                    "The server ran out of memory. Send a smaller job, or ask its operator to give it more.", false));
        } else {
            cause.printStackTrace(log);
            // The message of an I/O failure names the server's paths.
            boolean disk = cause instanceof IOException || cause instanceof UncheckedIOException;
            finish(status.failed(
                    disk
                            ? "The server could not write the results; its disk may be full."
                            : "The job failed on the server: " + cause,
                    false));
        }
    }

    private synchronized void finish(JobStatus last) {
        status = stopReason == null ? last : status.failed(stopReason, false);
        // A pending interrupt would close the file that the status is written to.
        boolean interrupted = Thread.interrupted() && thread == null;
        try (JobStore.Claim claim = work.claim()) {
            work.store().save(status);
            log.println(Instant.now() + " " + status.process() + " " + claim.id.substring(0, 6) + " " + status.state());
        } catch (IOException e) {
            e.printStackTrace(log);
        } finally {
            end.complete(status);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private final class Progress extends NullProgressListener {
        private String task = "";

        @Override
        public void setTask(InternationalString next) {
            task = next.toString();
        }

        @Override
        public void progress(float percent) {
            synchronized (Job.this) {
                status = status.to(
                        JobStatus.State.STARTED, Math.max(status.percent(), Math.min(99, (int) percent)), task);
            }
        }
    }
}
