/**
 * Respondents' answers and covariates, and how an item's answer depends on its linear predictor. All that differs between
 * the types of item is behind {@link org.latentmap.internal.survey.ItemLikelihood}.
 */
package org.latentmap.internal.survey;
