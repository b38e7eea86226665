package org.latentmap.internal.geotools;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.results.Results;

/** A process's outputs, with the main one first, with the run that they came from. */
public final class ProcessResults extends AbstractMap<String, Object> {
    private final Map<String, Object> outputs;
    private final Results results;

    ProcessResults(Map<String, Object> outputs, Results results) {
        this.outputs = outputs;
        this.results = results;
    }

    /** Closing it frees the coverages' temporary file at once, without waiting for their disposal. */
    public Results results() {
        return results;
    }

    @Override
    public Set<Entry<String, Object>> entrySet() {
        return outputs.entrySet();
    }

    @Override
    public @Nullable Object put(String name, Object value) {
        return outputs.put(name, value);
    }
}
