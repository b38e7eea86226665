package org.latentmap.internal.sampler;

/**
 * What a run of the sampler took.
 *
 * @param warmup iterations per chain, fewer than asked for if time ran short
 * @param samplingCpuSeconds over all threads, after warm-up
 * @param timedOut whether the time limit cut warm-up or sampling short
 */
public record RunRecord(int warmup, double warmupCpuSeconds, double samplingCpuSeconds, boolean timedOut) {}
