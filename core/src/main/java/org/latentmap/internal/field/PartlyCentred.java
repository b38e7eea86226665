package org.latentmap.internal.field;

import org.latentmap.internal.numeric.Vectors;

/**
 * A field of sd s, in coordinates that are centred at the first places and non-centred at the rest. A centred place has
 * the field's value as its coordinate, and any other has its white noise, as a {@link Parametrisation} says.
 *
 * <p>In max-min order the first places cover the area evenly, and the data pin their values down. If their white noise
 * were the coordinate, a change to one of them, or to s or the range, would move the whole surface away from the data.
 * A Hamiltonian trajectory would then need tiny steps. At later places the prior says more than the data do, and there
 * the white noise mixes better.
 *
 * <p>The unit field is the field divided by s. Not thread-safe.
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

    /** Overwrites {@code unit} with the unit field that these coordinates stand for. */
    public void decode(double[] coordinates, double[] unit) {
        parametrisation.decode(logSd, logRange, coordinates, 0, inputs);
        System.arraycopy(inputs, 0, white, 0, white.length);
        transform.whiten(inputs, white, parametrisation.centred());
        transform.colour(white, unit);
    }

    /**
     * The log prior density of the coordinates last decoded, up to a constant. It includes the Jacobians of the change
     * of variables.
     */
    public double logPrior() {
        return parametrisation.logJacobian(logSd)
                - 0.5 * Vectors.dot(white, white)
                - transform.logDeterminant(parametrisation.centred());
    }

    /**
     * Applies the chain rule to the last {@link #decode}, and adds the gradient of {@link #logPrior}.
     *
     * @param unitGradient the log likelihood's gradient with respect to the unit field; destroyed
     * @param gradient overwritten with the gradient with respect to the coordinates
     * @return the derivative with respect to the log range
     */
    public double pullBack(double[] coordinates, double[] unitGradient, double[] gradient) {
        double slope = transform.pullBack(unitGradient, gradient);
        Vectors.addScaled(gradient, -1, white);
        slope += transform.pullBackWhitening(inputs, white, gradient, parametrisation.centred());
        Parametrisation.Slopes slopes = parametrisation.pullBack(logSd, logRange, coordinates, gradient, 0);
        logSdSlope = slopes.logSd();
        return slope + slopes.logRange();
    }

    /** The derivative with respect to log s that the last {@link #pullBack} found. */
    public double logSdSlope() {
        return logSdSlope;
    }

    /**
     * Moves to this range, and returns L' times a gradient with respect to the unit field. The result is a new array,
     * and is the gradient with respect to the white noise.
     */
    public double[] whiteSlopes(double atLogRange, double[] unitSlopes) {
        double[] slopes = new double[unitSlopes.length];
        moveTo(logSd, atLogRange);
        transform.pullBack(unitSlopes.clone(), slopes);
        return slopes;
    }
}
