package org.latentmap.internal.job;

import java.util.Map;

/**
 * How a job was asked for, as run.json records it.
 *
 * @param command such as "map"
 * @param settings by name, as values that can be written as JSON
 */
public record Invocation(String command, Map<String, ?> settings) {}
