package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;

/**
 * Coordinates for a field of sd s, in which each of the first places has its value and each later one its white noise
 * (Papaspiliopoulos, Roberts and Sköld 2007, Statistical Science 22:59). The first places cover the area evenly, and the data
 * pin their values down. Given their white noise instead, every change to one place, the sd or the range would move the
 * whole surface against the data, and a trajectory would need small steps.
 *
 * <p>The white noise is in units of its posterior sd. A larger s narrows that a little at every place, and with many places
 * a trajectory could not otherwise afford to move s far. Serves one thread.
 */
public final class PartlyCentred {
    private final Field.Transform transform;
    private final double[] white;
    private final double[] head;
    private Parametrisation parametrisation = Parametrisation.WHITE;
    private double logSd;
    private double logSdSlope;

    public PartlyCentred(Field.Transform transform, int places) {
        this.transform = transform;
        white = new double[places];
        head = new double[places];
    }

    public Parametrisation parametrisation() {
        return parametrisation;
    }

    public void use(Parametrisation chosen) {
        parametrisation = chosen;
    }

    /** Sets log s and the range for the calls that follow. */
    public void moveTo(double toLogSd, double logRange) {
        logSd = toLogSd;
        transform.moveTo(logRange);
    }

    /** Overwrites the coordinates with those of the unit field {@code values / multiple}. */
    public void encode(double[] values, double multiple, double[] coordinates) {
        transform.whiten(values, coordinates, coordinates.length);
        Vectors.scale(coordinates, 1 / (multiple * parametrisation.shrink(logSd)));
        double scale = Math.exp(logSd) / multiple;
        for (int i = 0; i < parametrisation.centred(); i++) {
            coordinates[i] = values[i] * scale;
        }
    }

    /** Overwrites {@code unit} with the field's values over s. */
    public void decode(double[] coordinates, double[] unit) {
        double scale = Math.exp(-logSd);
        for (int i = 0; i < parametrisation.centred(); i++) {
            head[i] = coordinates[i] * scale;
        }
        System.arraycopy(coordinates, 0, white, 0, white.length);
        Vectors.scale(white, parametrisation.shrink(logSd));
        transform.whiten(head, white, parametrisation.centred());
        transform.colour(white, unit);
    }

    /** Of the coordinates last decoded. */
    public double logPrior() {
        int centred = parametrisation.centred();
        return -0.5 * Vectors.dot(white, white) - centred * logSd - transform.logDeterminant(centred) + (white.length - centred) * Math.log(parametrisation.shrink(logSd));
    }

    /**
     * Applies the chain rule to the last {@link #decode}, and adds the slopes of {@link #logPrior}.
     *
     * @param unitGradient destroyed
     * @param gradient overwritten with the gradient in the coordinates
     * @return the derivative in the log range
     */
    public double pullBack(double[] coordinates, double[] unitGradient, double[] gradient) {
        int centred = parametrisation.centred();
        double slope = transform.pullBack(unitGradient, gradient);
        Vectors.addScaled(gradient, -1, white);
        slope += transform.pullBackWhitening(head, white, gradient, centred);
        double scale = Math.exp(-logSd);
        double shrink = parametrisation.shrink(logSd);
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] *= i < centred ? scale : shrink;
        }
        logSdSlope = parametrisation.logSdSlope(logSd, coordinates, gradient, 0, gradient.length);
        return slope;
    }

    /** The derivative in log s that the last {@link #pullBack} found. */
    public double logSdSlope() {
        return logSdSlope;
    }

    /**
     * One random probe of the data's precision in each place's white noise, whose square is that on average.
     *
     * @param precisions the data's, by place, for the values over s
     */
    public double[] probe(double[] precisions, RandomGenerator random) {
        Arrays.setAll(head, place -> Math.sqrt(precisions[place]) * random.nextGaussian());
        double[] pulls = new double[head.length];
        transform.pullBack(head, pulls);
        return pulls;
    }
}
