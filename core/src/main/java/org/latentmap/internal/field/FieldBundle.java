package org.latentmap.internal.field;

import org.latentmap.internal.simd.Sweep;

/**
 * Computes several {@link PartlyCentred} fields at once, for a gradient in single precision. The fields, called
 * members, have the same places and kernel, but each has its own sd and range.
 *
 * <p>For one gradient, call {@link #moveTo} for each member, then {@link #decode}. Then {@link #read} the values, hand
 * the log likelihood's derivatives to {@link #addSlopes}, and call {@link #pullBack}. A unit field is a field divided
 * by its sd, and a slope is a partial derivative of the log density. Not thread-safe.
 */
public interface FieldBundle {
    int MAX_MEMBERS = Sweep.MAX_FIELDS;

    void moveTo(int member, double logSd, double logRange, Parametrisation parametrisation);

    /**
     * Computes the unit fields, and sets their slopes to zero. The members' coordinates lie one after another in the
     * position, starting at {@code from}.
     */
    void decode(double[] position, int from);

    /** Sets values[i] to the member's unit field at places[i]. */
    void read(int member, int[] places, float[] values);

    /** Adds slopes[i] to the derivative with respect to the member's unit field at places[i]. */
    void addSlopes(int member, int[] places, float[] slopes);

    /**
     * Does for every member what {@link PartlyCentred#pullBack} does, at the position last decoded. The gradient is
     * laid out as the position is.
     */
    void pullBack(double[] position, double[] gradient, int from);

    /** The derivative with respect to the member's log range that the last {@link #pullBack} found. */
    double logRangeSlope(int member);

    /** The derivative with respect to the member's log sd that the last {@link #pullBack} found. */
    double logSdSlope(int member);
}
