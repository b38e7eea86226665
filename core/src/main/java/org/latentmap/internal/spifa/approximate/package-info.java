/**
 * A fast, deterministic fit by expectation propagation. It serves where sampling would take too long: for the items' own
 * fields and curves, and for the refits of the hold-out check. docs/method.md describes it.
 */
package org.latentmap.internal.spifa.approximate;
