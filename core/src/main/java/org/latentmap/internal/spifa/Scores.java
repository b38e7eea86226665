package org.latentmap.internal.spifa;

/** The posterior mean and sd of every factor, by factor and then household. NaN where there is no score. */
public record Scores(double[][] mean, double[][] sd) {}
