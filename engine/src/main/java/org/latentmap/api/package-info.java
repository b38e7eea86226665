/**
 * The public Java API of latentmap. Start with {@link org.latentmap.api.Latentmap}.
 *
 * <p>What is given to it is described by immutable values, which check themselves when they are made: a {@link
 * org.latentmap.api.Model} with its data, how much {@link org.latentmap.api.Sampling} to do, and a {@link
 * org.latentmap.api.Prediction}. What comes back is a {@link org.latentmap.api.Result}.
 *
 * <p>Bad input is refused with an {@link java.lang.IllegalArgumentException}, whose message names the cause and the
 * remedy and can be shown to a user as it is. Messages call a setting by its command-line name, such as {@code
 * --max-time}. No argument may be null, and no method returns null.
 *
 * <p>Programs written against this package keep working in later releases. Those may add methods, enum constants and
 * kinds of model, so do not implement its interfaces, other than {@link org.latentmap.api.Latentmap.Listener}. Nothing
 * under {@code org.latentmap.internal} is part of the API.
 */
package org.latentmap.api;
