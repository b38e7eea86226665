package org.latentmap.internal.field;

import org.latentmap.internal.numeric.Vectors;

/**
 * Coordinates for a field of sd s, in which each of the first places has its value and each later one its white noise, as a
 * {@link Parametrisation} says. The first places cover the area evenly, and the data pin their values down. Given their white
 * noise instead, every change to one place, the sd or the range would move the whole surface against the data, and a
 * trajectory would need small steps. Serves one thread.
 */
public final class PartlyCentred {
    private final Field.Transform transform;
    private final double[] white;
    private final double[] inputs;
    private Parametrisation parametrisation;
    private double logSd;
    private double logRange;
    private double logSdSlope;

    public PartlyCentred(Field.Transform transform, int places) {
        this.transform = transform;
        white = new double[places];
        inputs = new double[places];
        parametrisation = Parametrisation.white(places);
    }

    public Parametrisation parametrisation() {
        return parametrisation;
    }

    public void use(Parametrisation chosen) {
        parametrisation = chosen;
    }

    /** Sets log s and the range for the calls that follow. */
    public void moveTo(double toLogSd, double toLogRange) {
        logSd = toLogSd;
        logRange = toLogRange;
        transform.moveTo(logRange);
    }

    /** Overwrites the coordinates with those of the unit field {@code values / multiple}. */
    public void encode(double[] values, double multiple, double[] coordinates) {
        transform.whiten(values, coordinates, coordinates.length);
        System.arraycopy(values, 0, coordinates, 0, parametrisation.centred());
        Vectors.scale(coordinates, 1 / multiple);
        parametrisation.encode(logSd, logRange, coordinates);
    }

    /** Overwrites {@code unit} with the field's values over s. */
    public void decode(double[] coordinates, double[] unit) {
        parametrisation.decode(logSd, logRange, coordinates, 0, inputs);
        System.arraycopy(inputs, 0, white, 0, white.length);
        transform.whiten(inputs, white, parametrisation.centred());
        transform.colour(white, unit);
    }

    /** Of the coordinates last decoded. */
    public double logPrior() {
        return parametrisation.logJacobian(logSd)
                - 0.5 * Vectors.dot(white, white)
                - transform.logDeterminant(parametrisation.centred());
    }

    /**
     * Applies the chain rule to the last {@link #decode}, and adds the slopes of {@link #logPrior}.
     *
     * @param unitGradient destroyed
     * @param gradient overwritten with the gradient in the coordinates
     * @return the derivative in the log range
     */
    public double pullBack(double[] coordinates, double[] unitGradient, double[] gradient) {
        double slope = transform.pullBack(unitGradient, gradient);
        Vectors.addScaled(gradient, -1, white);
        slope += transform.pullBackWhitening(inputs, white, gradient, parametrisation.centred());
        Parametrisation.Slopes slopes = parametrisation.pullBack(logSd, logRange, coordinates, gradient, 0);
        logSdSlope = slopes.logSd();
        return slope + slopes.logRange();
    }

    /** The derivative in log s that the last {@link #pullBack} found. */
    public double logSdSlope() {
        return logSdSlope;
    }

    /** A new array: the slopes in the white noise at this range, from those in the unit field. */
    public double[] whiteSlopes(double atLogRange, double[] unitSlopes) {
        double[] slopes = new double[unitSlopes.length];
        moveTo(logSd, atLogRange);
        transform.pullBack(unitSlopes.clone(), slopes);
        return slopes;
    }
}
