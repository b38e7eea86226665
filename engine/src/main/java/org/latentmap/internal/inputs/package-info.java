/** Opens the tables, rasters and documents that a specification names, and reads what every family takes from a table. */
package org.latentmap.internal.inputs;
