/** What the program that runs a job needs and allows, and what it has recorded of the job. */
package org.latentmap.internal.job;
