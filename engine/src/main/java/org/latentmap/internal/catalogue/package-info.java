/** How an operation is declared for the command line, WPS and the toolboxes, and how the values given for it are checked. */
package org.latentmap.internal.catalogue;
