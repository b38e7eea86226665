package org.latentmap.internal.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.text.Cells;

/**
 * Keeps a command's fits within its time and its caller's memory. A {@code max-time} that the user gives holds for all of them together, from
 * when the first asks for its share. The default holds for each alone. A server's limit holds from when the budget is
 * made. Serves one thread.
 */
public final class SamplingBudget {
    /** The rest of a server's limit is for the maps and the files. */
    private static final double SAMPLING_SHARE_OF_JOB = 0.6;

    private final boolean shared;
    private final double jobSeconds;
    private final Deadline job;
    private final long heapBytes;
    private SamplerSettings settings;
    private @Nullable Deadline asked;
    private boolean cappedByJob;

    public SamplingBudget(Arguments arguments) {
        settings = SamplingInputs.settings(arguments);
        shared = arguments.has(SamplingInputs.MAX_TIME);
        jobSeconds = arguments.caller().allowance().seconds();
        heapBytes = arguments.caller().allowance().heapBytes();
        job = Deadline.after(SAMPLING_SHARE_OF_JOB * jobSeconds);
    }

    /** As the user gave them. */
    public SamplerSettings settings() {
        return settings;
    }

    /** Refuses a fit that would not have enough memory. Otherwise later fits stop drawing before they would run out. */
    public void require(MemoryEstimate estimate) {
        settings = estimate.within(heapBytes, settings);
    }

    /** The settings of a fit that starts now, with this share of the time that is left. What it does not use goes to later fits. */
    public SamplerSettings take(double share) {
        if (asked == null) {
            asked = Deadline.after(settings.maxSeconds());
        }
        double wanted = shared ? share * asked.secondsLeft() : settings.maxSeconds();
        double allowed = share * job.secondsLeft();
        cappedByJob = allowed < wanted;
        return settings.withMaxSeconds(Math.min(wanted, allowed));
    }

    /** What the user should know of a fit that ran with the last share taken. */
    public List<String> warnings(RunRecord run) {
        if (!run.timedOut()) {
            return List.of();
        }
        return List.of(
                cappedByJob
                        ? "Sampling was cut short so that the job would end within the " + Words.digits(jobSeconds, 3)
                                + " s that this server allows. Use the command line, or ask the server's operator for more time."
                        : "Sampling was cut short by its time limit of " + Cells.text(settings.maxSeconds())
                                + " s. Raise it with --max-time.");
    }
}
