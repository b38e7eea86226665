/**
 * Gaussian process regression in linear time: covariates' curves, a field and cluster effects, fitted to normal
 * observations, with their sds and range estimated by maximum marginal likelihood.
 */
package org.latentmap.internal.regression;
