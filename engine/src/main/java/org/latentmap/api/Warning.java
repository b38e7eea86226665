package org.latentmap.api;

import static java.util.Objects.requireNonNull;

/**
 * Something that a user should know before relying on a result.
 *
 * @param kind what a program can act on
 * @param message whole sentences for a user, which may be reworded in later releases
 */
public record Warning(Kind kind, String message) {
    /** What a warning is about. Later releases may add kinds. */
    public enum Kind {
        /** A fit did not converge, so nothing that rests on it can be trusted. */
        NOT_CONVERGED,
        /** The result is a preview. */
        APPROXIMATE,
        /** A time limit cut some work short. */
        TIME_LIMIT,
        /** Some input was left out, mended, or read in a way that should be checked. */
        DATA,
        /** The model may not suit the data, or the data leave part of it to the prior. */
        MODEL,
        /** A map or a prediction is incomplete, or may be misread. */
        PREDICTION,
        /** A criterion for comparing fits is unreliable. */
        COMPARISON,
        /** A file was moved aside, left as it was, or not written. */
        OUTPUT,
        /** It was saved with a fit by a release that did not record its kind. */
        UNCLASSIFIED
    }

    /** Neither part may be null. */
    public Warning {
        requireNonNull(kind);
        requireNonNull(message);
    }

    /** The message. */
    @Override
    public String toString() {
        return message;
    }
}
