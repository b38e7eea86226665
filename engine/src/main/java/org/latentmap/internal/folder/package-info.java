/**
 * The folder of results: its lock, its checkpoints, the safe replacement of files, and the copies for older
 * programs.
 */
package org.latentmap.internal.folder;
