package org.latentmap.internal.job;

/**
 * The share of the machine that one job may take.
 *
 * @param threads the most that it may run at once, whatever its own option says
 * @param seconds after which the caller ends the job; may be infinite. Sampling stops early enough to leave a result.
 * @param heapBytes a job that is estimated to need more is refused before it samples
 */
public record Allowance(int threads, double seconds, long heapBytes) {
    public Allowance {
        if (!(threads >= 1 && seconds > 0 && heapBytes > 0)) {
            throw new IllegalArgumentException("An allowance needs positive threads, seconds and bytes, not " + threads
                    + ", " + seconds + " and " + heapBytes + ".");
        }
    }

    /** Every core and the whole heap, for as long as it takes. */
    public static Allowance wholeMachine() {
        Runtime runtime = Runtime.getRuntime();
        return new Allowance(runtime.availableProcessors(), Double.POSITIVE_INFINITY, runtime.maxMemory());
    }

    /** Never more than it allows, nor than the cores, since more would only take memory. */
    public int threadsFor(int wanted) {
        return Math.min(wanted, Math.min(threads, Runtime.getRuntime().availableProcessors()));
    }
}
