/** Carries out the calls of the public API. Each family of models has its slice in a package below this one. */
package org.latentmap.internal.engine;
