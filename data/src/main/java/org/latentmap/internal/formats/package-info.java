/**
 * Every reader and writer of files, behind the one list in {@link org.latentmap.internal.formats.FileFormat}. {@link
 * org.latentmap.internal.formats.TableFile} and {@link org.latentmap.internal.formats.RasterFile} tell a file's format by
 * its content, and {@link org.latentmap.internal.formats.ProductFile} writes by extension.
 */
package org.latentmap.internal.formats;
