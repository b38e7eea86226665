package org.latentmap.internal.run;

/**
 * A fault in the input, which the user can mend. The message is shown to the user as it is, so it must name the cause
 * and the remedy.
 */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
