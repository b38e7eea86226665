package org.latentmap.internal.run;

/**
 * Receives a long job's progress, and lets the caller cancel the job. Only the thread that started the job calls it.
 */
public interface Monitor {
    Monitor SILENT = (task, fraction) -> {};

    /**
     * Tells how far the job is. To cancel the job, throw; {@link CancellationException} is the usual choice.
     *
     * @param fraction from 0 to 1
     */
    void progress(String task, double fraction);

    /**
     * Returns a monitor for one stage of the job. As the stage goes from 0 to 1, the job goes from {@code from} to
     * {@code to}.
     */
    default Monitor stage(double from, double to) {
        return (task, fraction) -> progress(task, from + (to - from) * fraction);
    }
}
