package org.latentmap.internal.wps;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a job stands. It is kept as job.json, so its components' names must stay.
 *
 * @param changed in milliseconds since 1970
 * @param message the task under way, the warnings, or the reason for failing
 * @param badInput whether a failure is the client's to mend
 * @param lineage the inputs to repeat in the response; empty unless the client asked for that
 */
record JobStatus(
        String id,
        String process,
        State state,
        long changed,
        int percent,
        String message,
        boolean badInput,
        List<Execute.Wanted> outputs,
        List<Echo> lineage) {

    static final String SERVER_STOPPED = "The server stopped before this job had finished. Send it again.";

    enum State {
        ACCEPTED,
        STARTED,
        SUCCEEDED,
        FAILED
    }

    /** An input as it was sent: exactly one of the three is set. */
    record Echo(
            String name,
            @Nullable String literal,
            @Nullable String href,
            @Nullable String file) {}

    boolean hasEnded() {
        return state == State.SUCCEEDED || state == State.FAILED;
    }

    /** The output in this file, once the job has succeeded. */
    Optional<Execute.Wanted> output(String file) {
        return outputs.stream()
                .filter(output -> state == State.SUCCEEDED && output.file().equals(file))
                .findFirst();
    }

    OwsException failure() {
        return badInput ? new OwsException(400, "InvalidParameterValue", null, message) : OwsException.of(500, message);
    }

    JobStatus withoutLineage() {
        return new JobStatus(id, process, state, changed, percent, message, badInput, outputs, List.of());
    }

    JobStatus to(State next, int done, String text) {
        return new JobStatus(id, process, next, System.currentTimeMillis(), done, text, false, outputs, lineage);
    }

    JobStatus failed(String reason, boolean clientsFault) {
        return new JobStatus(
                id, process, State.FAILED, System.currentTimeMillis(), percent, reason, clientsFault, outputs, lineage);
    }
}
