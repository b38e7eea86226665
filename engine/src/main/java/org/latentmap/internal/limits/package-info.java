/** The allowed values and the defaults of numeric settings, which the public API and the catalogue of options share. */
package org.latentmap.internal.limits;
