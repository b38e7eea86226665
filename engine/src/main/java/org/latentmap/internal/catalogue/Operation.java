package org.latentmap.internal.catalogue;

import java.util.List;
import java.util.Locale;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Monitor;

/**
 * One thing that latentmap does, declared once for every way of calling it.
 *
 * @param name the command, in lower case
 * @param outputs what a WPS client can ask for, the main one first
 */
public record Operation(
        String name, String title, String description, List<Input<?>> inputs, List<Output> outputs, Body body) {

    /** The work. Bad input is refused with a {@link BadInputException}, before any long computation where it can be. */
    public interface Body {
        void run(Arguments arguments, Results results, Monitor monitor);
    }

    /** Such as "Map". */
    public String processName() {
        return name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
    }

    /** The caller closes the result. */
    public Results run(Arguments arguments, Monitor monitor) {
        Results results = new Results();
        try {
            body.run(arguments, results, monitor);
            if (arguments.caller().everyOutput()) {
                outputs.forEach(results::blankIfAbsent);
            }
            return results;
        } catch (RuntimeException e) {
            results.close();
            throw e;
        }
    }
}
