package org.latentmap.internal.job;

import org.latentmap.internal.inputs.Sources;

/**
 * What one call of the engine works with, beside its specification.
 *
 * @param threads the most that it runs at once
 */
public record Job(Caller caller, int threads, Invocation invocation, Sources sources) {}
