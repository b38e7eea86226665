package org.latentmap.internal.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.latentmap.api.Warning;

/** The warnings of one piece of work, in the order given, and each message once. Serves one thread. */
public final class Warnings {
    private final Map<String, Warning> byMessage = new LinkedHashMap<>();

    public void add(Warning warning) {
        byMessage.putIfAbsent(warning.message(), warning);
    }

    public void add(Warning.Kind kind, String message) {
        add(new Warning(kind, message));
    }

    /** For code that only words its warnings, and leaves their kind to its caller. */
    public Consumer<String> about(Warning.Kind kind) {
        return message -> add(kind, message);
    }

    public List<Warning> list() {
        return List.copyOf(byMessage.values());
    }
}
