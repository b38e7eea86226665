package org.latentmap.internal.wps;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.geotools.api.util.InternationalString;
import org.geotools.data.util.NullProgressListener;
import org.geotools.process.ProcessException;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;

/** A job that this server is running or has queued. It always ends, and its end is saved. Thread-safe. */
final class Job implements Runnable {
    private final JobWork work;
    private final ServerLog log;
    private final Watchdog watchdog;
    private final CompletableFuture<JobStatus> end = new CompletableFuture<>();
    private JobStatus status;
    private @Nullable Thread thread;
    private @Nullable String stopReason;
    private volatile boolean inputsRead;

    Job(JobWork work, JobStatus accepted, ServerLog log, Watchdog watchdog) {
        this.work = work;
        this.log = log;
        this.watchdog = watchdog;
        status = accepted;
    }

    synchronized JobStatus status() {
        return status;
    }

    CompletableFuture<JobStatus> end() {
        return end;
    }

    /** Ends it at once if it is waiting, and else as soon as its threads have stopped. False if it had already ended. */
    synchronized boolean stop(String reason) {
        if (status.hasEnded()) {
            return false;
        }
        if (stopReason == null) {
            stopReason = reason;
            if (thread == null) {
                finish(status.failed(reason, false));
            } else {
                thread.interrupt();
            }
        }
        return true;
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
        try {
            if (begin()) {
                List<String> warnings = runWithinLimit();
                finish(status().to(
                                JobStatus.State.SUCCEEDED,
                                100,
                                String.join("\n", Lists.join(List.of("Done."), warnings))));
            }
        } catch (IOException | RuntimeException | Error e) {
            fail(e);
        } finally {
            if (!end.isDone()) {
                // Its clients would wait for ever, and its place in the queue would never be free.
                watchdog.giveUp("The server had too little memory left to end a job.");
            }
        }
    }

    /** All that the job holds in memory is free again once this has returned or thrown. */
    private List<String> runWithinLimit() throws IOException {
        Duration limit = work.settings().longestJob();
        long deadline = System.nanoTime() + limit.toNanos();
        String passed = "The job passed this server's limit of " + Words.digits(limit.toMillis() / 1000.0, 10) + " s";
        String whileReading =
                passed + " while its inputs were fetched and read. Send them inline, or from a faster host.";
        String whileRunning =
                passed + ". Send fewer rows or choose a larger cell, or ask the server's operator to raise"
                        + " --max-job-seconds.";
        CompletableFuture<?> alarm = new CompletableFuture<>().orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS);
        CompletableFuture<?> unused = alarm.whenComplete((none, timeout) -> {
            if (timeout != null) {
                stop(inputsRead ? whileRunning : whileReading);
            }
        });
        try {
            Map<String, Object> inputs = work.readInputs();
            double secondsLeft = (deadline - System.nanoTime()) / 1e9;
            if (secondsLeft <= 0) {
                stop(whileReading);
                throw new CancellationException("Cancelled.");
            }
            inputsRead = true;
            return work.run(inputs, secondsLeft, new Progress());
        } finally {
            alarm.complete(null);
        }
    }

    private synchronized void fail(Throwable failure) {
        Throwable cause =
                failure instanceof ProcessException && failure.getCause() != null ? failure.getCause() : failure;
        watchdog.note(cause);
        if (stopReason != null) {
            finish(status.failed(stopReason, false));
        } else if (cause instanceof BadInputException || cause instanceof OwsException) {
            finish(status.failed(String.valueOf(cause.getMessage()), true));
        } else {
            String id = shortId(status.id());
            log.failure("Job " + id + " failed.", cause);
            finish(status.failed(explanation(cause, id), false));
        }
    }

    /** What was thrown may name the server's classes and paths, so the client gets these words instead. */
    private static String explanation(Throwable cause, String id) {
        if (Watchdog.isLackOfMemory(cause)) {
            return "The server ran out of memory. Send a smaller job, or ask its operator to give it more.";
        }
        if (cause instanceof IOException || cause instanceof UncheckedIOException) {
            return "The server could not write the job's files. Ask its operator to check its disk.";
        }
        return "The job failed on a fault of the server's own. Ask its operator to look for job " + id + " in its log.";
    }

    private synchronized void finish(JobStatus last) {
        status = stopReason == null ? last : status.failed(stopReason, false);
        // A pending interrupt would close the file that the status is written to.
        boolean interrupted = Thread.interrupted() && thread == null;
        try (JobStore.Claim claim = work.claim()) {
            work.store().save(status);
            log.line(status.process() + " " + shortId(claim.id) + " " + status.state());
        } catch (IOException e) {
            log.failure("The end of job " + shortId(status.id()) + " could not be saved.", e);
        } finally {
            end.complete(status);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Enough of an id to find the job in the log, and too little to fetch its results. */
    private static String shortId(String id) {
        return id.substring(0, 6);
    }

    private final class Progress extends NullProgressListener {
        private String task = "";

        /** A library may have swallowed the interrupt. */
        @Override
        public boolean isCanceled() {
            synchronized (Job.this) {
                return stopReason != null;
            }
        }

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
