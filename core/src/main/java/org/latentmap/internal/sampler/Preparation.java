package org.latentmap.internal.sampler;

import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/** Costly work that comes before the chains are made, such as pilot runs. A resumed run restores its result instead. */
public interface Preparation {
    Preparation NONE = new Preparation() {
        @Override
        public double shareOfProgress() {
            return 0;
        }

        @Override
        public boolean run(Deadline deadline, Workers workers, Monitor monitor) {
            return true;
        }

        @Override
        public void persist(StateCodec codec) {}
    };

    /** The part of the run's progress bar that it takes. */
    double shareOfProgress();

    /**
     * Does the work, and returns false if lack of time cut it short.
     *
     * @param deadline that of the whole run
     */
    boolean run(Deadline deadline, Workers workers, Monitor monitor);

    /** Saves or restores the result. */
    void persist(StateCodec codec);
}
