package org.latentmap.internal.wps;

import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.geotools.process.ProcessFactory;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.run.BadInputException;

/** The bounded queue of jobs, and the way to any job's status. Thread-safe. */
final class Jobs implements Closeable {
    private static final int SWEEP_SECONDS = 30;

    final JobStore store;

    private final ServerSettings settings;
    private final Function<Caller, ProcessFactory> factories;
    private final ServerLog log;
    private final Watchdog watchdog;

    /** One for each further job that may run or wait. */
    private final Semaphore freeSlots;

    private final ThreadPoolExecutor workers;
    private final ScheduledExecutorService sweeper = Executors.newSingleThreadScheduledExecutor(Jobs::daemon);
    private final Map<String, Job> activeJobs = new ConcurrentHashMap<>();

    /** Each job gets its process from {@code factories}, for a caller with that job's allowance. */
    Jobs(ServerSettings settings, Function<Caller, ProcessFactory> factories, ServerLog log, Watchdog watchdog) {
        this.settings = settings;
        this.factories = factories;
        this.log = log;
        this.watchdog = watchdog;
        try {
            store = new JobStore(settings.jobFolder(), settings.keep());
        } catch (IOException e) {
            throw new BadInputException(
                    "The job folder " + settings.jobFolder() + " cannot be made. Choose another with --jobs.", e);
        }
        freeSlots = new Semaphore(settings.workers() + settings.queue());
        workers = new ThreadPoolExecutor(
                settings.workers(), settings.workers(), 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Jobs::daemon);
        Future<?> unused = sweeper.scheduleWithFixedDelay(this::sweep, 0, SWEEP_SECONDS, TimeUnit.SECONDS);
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "latentmap-jobs");
        thread.setDaemon(true);
        return thread;
    }

    /** A sweep that threw would never be run again, and results would outlive their expiry. */
    private void sweep() {
        try {
            store.sweep();
        } catch (IOException | RuntimeException e) {
            log.failure("Old jobs could not be removed.", e);
        } catch (OutOfMemoryError e) {
            watchdog.note(e);
        }
    }

    /** Queues the request, or refuses it. If it returns, the job has taken over the claim. */
    Job submit(JobStore.Claim claim, Execute request, String base) throws IOException {
        JobWork work = new JobWork(settings, factories, store, claim, request, base);
        work.checkReferences();
        JobStatus accepted = new JobStatus(
                claim.id,
                request.offering().identifier(),
                JobStatus.State.ACCEPTED,
                System.currentTimeMillis(),
                0,
                "Waiting for its turn",
                false,
                request.outputs(),
                work.lineage());
        if (!freeSlots.tryAcquire()) {
            throw OwsException.busy();
        }
        try {
            store.save(accepted);
            Job job = new Job(work, accepted, log, watchdog);
            Future<?> unused = job.end().thenRun(() -> {
                activeJobs.remove(claim.id);
                freeSlots.release();
                workers.remove(job);
            });
            activeJobs.put(claim.id, job);
            workers.execute(job);
            return job;
        } catch (IOException | RuntimeException | Error e) {
            activeJobs.remove(claim.id);
            freeSlots.release();
            throw e;
        }
    }

    JobStatus status(String id) throws IOException {
        Job job = activeJobs.get(id);
        return job != null
                ? job.status()
                : store.find(id)
                        .orElseThrow(() -> new OwsException(
                                404,
                                "InvalidParameterValue",
                                "executionId",
                                "There is no such job. It may have expired."));
    }

    /** Stops a job, or removes the results of one that has ended. */
    JobStatus dismiss(String id) throws IOException {
        String reason = "The job was dismissed.";
        Job job = activeJobs.get(id);
        if (job != null && job.stop(reason)) {
            return job.status().failed(reason, false);
        }
        JobStatus status = status(id);
        if (!status.hasEnded()) {
            throw OwsException.of(409, "Another server is running this job. Dismiss it there.");
        }
        store.remove(id);
        return status.withoutLineage().failed(reason, false);
    }

    @Override
    public void close() {
        sweeper.shutdownNow();
        workers.shutdown();
        activeJobs.values().forEach(job -> job.stop(JobStatus.SERVER_STOPPED));
        try {
            workers.awaitTermination(5, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
