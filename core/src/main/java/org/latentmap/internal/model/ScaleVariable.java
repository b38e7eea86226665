package org.latentmap.internal.model;

/**
 * A positive parameter, by the name under which a model may give it a prior.
 *
 * @param usualPrior the prior that it has if the model gives none, by this name or by its stem
 */
public record ScaleVariable(String name, LogNormalPrior usualPrior) {}
