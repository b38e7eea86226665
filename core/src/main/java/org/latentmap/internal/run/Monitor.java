package org.latentmap.internal.run;

/** The caller's view of a long job. Only the thread that started the job calls it. */
public interface Monitor {
    Monitor SILENT = (task, fraction) -> {};

    /**
     * Tells how far the job is. To cancel the job, throw; {@link CancellationException} is the usual choice.
     *
     * @param fraction from 0 to 1
     */
    void progress(String task, double fraction);

    /** A monitor for one stage, whose 0 and 1 are {@code from} and {@code to} here. */
    default Monitor stage(double from, double to) {
        return (task, fraction) -> progress(task, from + (to - from) * fraction);
    }
}
