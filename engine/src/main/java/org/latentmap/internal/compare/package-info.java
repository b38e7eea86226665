/** Sets fits of any one family side by side, by how well they predict their data. */
package org.latentmap.internal.compare;
