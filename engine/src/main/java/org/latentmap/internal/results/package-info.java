/** What a run makes: its files, the same things by output name, and its warnings. */
package org.latentmap.internal.results;
