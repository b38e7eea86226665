package org.latentmap.internal.run;

/** A time limit that runs from when it was made. Immutable. */
public final class Deadline {
    private final long started;
    private final double seconds;

    private Deadline(long started, double seconds) {
        this.started = started;
        this.seconds = seconds;
    }

    /** Returns the deadline that lies so many seconds from now. They may be infinite. */
    public static Deadline after(double seconds) {
        return new Deadline(System.nanoTime(), seconds);
    }

    /** Returns the deadline at which this share of the whole time, from 0 to 1, will have gone. */
    public Deadline share(double share) {
        return new Deadline(started, share * seconds);
    }

    public double secondsGone() {
        return (System.nanoTime() - started) / 1e9;
    }

    /** The time until the deadline, or 0 once it has passed. */
    public double secondsLeft() {
        return Math.max(0, seconds - secondsGone());
    }

    public boolean hasPassed() {
        return secondsGone() >= seconds;
    }
}
