package org.latentmap.internal.catalogue;

import java.util.List;
import java.util.Locale;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;

/**
 * One thing that latentmap does, declared once for every way of calling it.
 *
 * @param name the command, in lower case
 * @param outputs what a WPS client can ask for, the main one first
 */
public record Operation(
        String name, String title, String description, List<Input<?>> inputs, List<Output> outputs, Body body) {

    /** Turns the arguments into typed specifications, and has the engine carry them out. */
    public interface Body {
        /** Bad input is refused with a {@link BadInputException}. The caller closes the result. */
        Results run(Arguments arguments, Monitor monitor);
    }

    /** Such as "Map". */
    public String processName() {
        return name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
    }

    /** The caller closes the result. */
    public Results run(Arguments arguments, Monitor monitor) {
        Results results = body.run(arguments, monitor);
        if (arguments.caller().everyOutput()) {
            outputs.forEach(results::blankIfAbsent);
        }
        return results;
    }
}
