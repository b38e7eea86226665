package org.latentmap.internal.field;

/**
 * The change of variables between the coordinates that a sampler moves and the inputs of a {@link PartlyCentred} field.
 *
 * <p>Let s be the field's sd. At each of the first {@code centred} places, the coordinate is the field's value, and the
 * input is that value divided by s. At each later place, the input is the white noise:
 *
 * <pre>white = s (meanSlope + rangeSlope (log range - usualLogRange)) + coordinate / sqrt(1 + precision s²)</pre>
 *
 * <p>If the field is weak, the first term approximates the posterior mean of the white noise, and the coordinate's
 * multiplier its posterior sd. The coordinate then stays about standard normal when s or the range moves. Without this,
 * a move of either would shift the white noise's posterior slightly at every place, and with many places only tiny
 * moves would be accepted. Any choice of these constants leaves the posterior as it is.
 *
 * @param centred how many of the first places have their values as coordinates
 * @param precision the precision that the data add to a place's white noise, for each unit of s²
 * @param meanSlopes for each place, the white noise's posterior mean divided by s, at the usual range
 * @param rangeSlopes for each place, the derivative of that with respect to the log range
 */
public record Parametrisation(
        int centred, double precision, double usualLogRange, double[] meanSlopes, double[] rangeSlopes) {
    /** The derivatives of the log density with respect to the field's log sd and log range. */
    record Slopes(double logSd, double logRange) {}

    /** The non-centred parametrisation, in which every coordinate is the place's white noise. */
    public static Parametrisation white(int places) {
        return new Parametrisation(0, 0, 0, new double[places], new double[places]);
    }

    /** The approximate posterior sd of the white noise. */
    private double shrink(double logSd) {
        return 1 / Math.sqrt(1 + precision * Math.exp(2 * logSd));
    }

    /** Computes the inputs from the coordinates, which start at {@code from}. */
    void decode(double logSd, double logRange, double[] coordinates, int from, double[] inputs) {
        double sd = Math.exp(logSd);
        double shrink = shrink(logSd);
        double moved = logRange - usualLogRange;
        System.arraycopy(coordinates, from, inputs, 0, inputs.length);
        for (int i = 0; i < centred; i++) {
            inputs[i] /= sd;
        }
        for (int i = centred; i < inputs.length; i++) {
            inputs[i] = sd * (meanSlopes[i] + moved * rangeSlopes[i]) + shrink * inputs[i];
        }
    }

    /** The inverse of {@link #decode}: overwrites the inputs with their coordinates. */
    void encode(double logSd, double logRange, double[] inputs) {
        double sd = Math.exp(logSd);
        double shrink = shrink(logSd);
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = i < centred
                    ? sd * inputs[i]
                    : (inputs[i] - sd * (meanSlopes[i] + (logRange - usualLogRange) * rangeSlopes[i])) / shrink;
        }
    }

    /** The log determinant of the Jacobian of {@link #decode}. */
    double logJacobian(double logSd) {
        return (meanSlopes.length - centred) * Math.log(shrink(logSd)) - centred * logSd;
    }

    /**
     * Applies the chain rule to {@link #decode}. It turns a gradient with respect to the inputs into one with respect
     * to the coordinates, in place, starting at {@code from}. The slopes that it returns include those of
     * {@link #logJacobian}.
     */
    Slopes pullBack(double logSd, double logRange, double[] coordinates, double[] gradient, int from) {
        double sd = Math.exp(logSd);
        double shrink = shrink(logSd);
        double centredTerm = centred;
        for (int i = from; i < from + centred; i++) {
            gradient[i] /= sd;
            centredTerm += gradient[i] * coordinates[i];
        }
        double alongMeans = 0;
        double alongRangeSlopes = 0;
        double alongCoordinates = 0;
        for (int i = centred; i < meanSlopes.length; i++) {
            double slope = gradient[from + i];
            alongMeans += slope * meanSlopes[i];
            alongRangeSlopes += slope * rangeSlopes[i];
            alongCoordinates += slope * coordinates[from + i];
            gradient[from + i] = shrink * slope;
        }
        double whiteTerm = meanSlopes.length - centred + shrink * alongCoordinates;
        return new Slopes(
                sd * (alongMeans + (logRange - usualLogRange) * alongRangeSlopes)
                        - centredTerm
                        - (1 - shrink * shrink) * whiteTerm,
                sd * alongRangeSlopes);
    }
}
