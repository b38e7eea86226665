package org.latentmap.internal.field;

/**
 * How a {@link PartlyCentred} field's coordinates give its inputs: the unit field's value at a centred place, and the white
 * noise at a later one. With s the sd, the latter is
 *
 * <pre>s (pulls + drifts (log range - usualLogRange)) + coordinate / sqrt(1 + precision s²)</pre>
 *
 * <p>That follows its posterior mean and sd in a weak field. Both change only a little with s and the range, but at every
 * place, and with many places a trajectory could not otherwise afford to move those far. Any choice keeps the posterior.
 *
 * @param centred how many of the first places have their values as coordinates
 * @param pulls by place, as the drifts are
 */
public record Parametrisation(int centred, double precision, double usualLogRange, double[] pulls, double[] drifts) {
    record Slopes(double logSd, double logRange) {}

    /** Every coordinate is white noise. */
    public static Parametrisation white(int places) {
        return new Parametrisation(0, 0, 0, new double[places], new double[places]);
    }

    private double shrink(double logSd) {
        return 1 / Math.sqrt(1 + precision * Math.exp(2 * logSd));
    }

    /** Overwrites the inputs. The coordinates start at {@code from}. */
    void decode(double logSd, double logRange, double[] coordinates, int from, double[] inputs) {
        double sd = Math.exp(logSd);
        double shrink = shrink(logSd);
        double moved = logRange - usualLogRange;
        System.arraycopy(coordinates, from, inputs, 0, inputs.length);
        for (int i = 0; i < centred; i++) {
            inputs[i] /= sd;
        }
        for (int i = centred; i < inputs.length; i++) {
            inputs[i] = sd * (pulls[i] + moved * drifts[i]) + shrink * inputs[i];
        }
    }

    /** Replaces the inputs by the coordinates. */
    void encode(double logSd, double logRange, double[] inputs) {
        double sd = Math.exp(logSd);
        double shrink = shrink(logSd);
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = i < centred
                    ? sd * inputs[i]
                    : (inputs[i] - sd * (pulls[i] + (logRange - usualLogRange) * drifts[i])) / shrink;
        }
    }

    /** Of the inputs in the coordinates. */
    double logJacobian(double logSd) {
        return (pulls.length - centred) * Math.log(shrink(logSd)) - centred * logSd;
    }

    /** The chain rule for {@link #decode}, with the slopes of {@link #logJacobian}. The gradient also starts at {@code from}. */
    Slopes pullBack(double logSd, double logRange, double[] coordinates, double[] gradient, int from) {
        double sd = Math.exp(logSd);
        double shrink = shrink(logSd);
        double head = centred;
        for (int i = from; i < from + centred; i++) {
            gradient[i] /= sd;
            head += gradient[i] * coordinates[i];
        }
        double alongPulls = 0;
        double alongDrifts = 0;
        double alongCoordinates = 0;
        for (int i = centred; i < pulls.length; i++) {
            double slope = gradient[from + i];
            alongPulls += slope * pulls[i];
            alongDrifts += slope * drifts[i];
            alongCoordinates += slope * coordinates[from + i];
            gradient[from + i] = shrink * slope;
        }
        double tail = pulls.length - centred + shrink * alongCoordinates;
        return new Slopes(
                sd * (alongPulls + (logRange - usualLogRange) * alongDrifts) - head - (1 - shrink * shrink) * tail,
                sd * alongDrifts);
    }
}
