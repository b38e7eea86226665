package org.latentmap.internal.field;

/**
 * The choices in a {@link PartlyCentred} field's coordinates.
 *
 * @param centred how many of the first places have their values as coordinates
 * @param precision what the data typically add to that of a later place's white noise, for a field of sd 1
 */
public record Parametrisation(int centred, double precision) {
    public static final Parametrisation WHITE = new Parametrisation(0, 0);

    /** The white noise of a later place over its coordinate: about its posterior sd. */
    double shrink(double logSd) {
        return 1 / Math.sqrt(1 + precision * Math.exp(2 * logSd));
    }

    /** The slope in the log sd of a function of the coordinates and their Jacobian, from its gradient in them. */
    double logSdSlope(double logSd, double[] coordinates, double[] gradient, int from, int places) {
        double head = centred;
        double tail = places - centred;
        for (int i = from; i < from + centred; i++) {
            head += gradient[i] * coordinates[i];
        }
        for (int i = from + centred; i < from + places; i++) {
            tail += gradient[i] * coordinates[i];
        }
        double shrink = shrink(logSd);
        return -head - (1 - shrink * shrink) * tail;
    }
}
