/**
 * Every operation, declared once for the command line, WPS and the toolboxes. An operation only turns its arguments into
 * the typed specifications of the public API, and calls that.
 */
package org.latentmap.internal.operations;
