package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.Vectors;

/**
 * Coordinates for a field of sd s, in which each of the first places has its value and each later one its white noise
 * (Papaspiliopoulos, Roberts and Sköld 2007, Statistical Science 22:59). The first places cover the area evenly, and the data
 * pin their values down. Given their white noise instead, every change to one place, the sd or the range would move the
 * whole surface against the data, and a trajectory would need small steps. Serves one thread.
 */
public final class PartlyCentred {
    /** Against the prior's 1. Centring the places that are less firmly pinned slows the sd down. */
    private static final double PINNING_PRECISION = 8;

    private final Field.Transform transform;
    private final double[] white;
    private final double[] head;
    private int centred;
    private double logSd;
    private double logSdSlope;

    public PartlyCentred(Field.Transform transform, int places) {
        this.transform = transform;
        white = new double[places];
        head = new double[places];
    }

    /** How many of the first places have their values as coordinates. */
    public int centred() {
        return centred;
    }

    public void centre(int places) {
        centred = places;
    }

    /** Sets log s and the range for the calls that follow. */
    public void moveTo(double toLogSd, double logRange) {
        logSd = toLogSd;
        transform.moveTo(logRange);
    }

    /** Overwrites the coordinates with those of the unit field {@code values / multiple}. */
    public void encode(double[] values, double multiple, double[] coordinates) {
        transform.whiten(values, coordinates, coordinates.length);
        Vectors.scale(coordinates, 1 / multiple);
        double scale = Math.exp(logSd) / multiple;
        for (int i = 0; i < centred; i++) {
            coordinates[i] = values[i] * scale;
        }
    }

    /** Overwrites {@code unit} with the field's values over s. */
    public void decode(double[] coordinates, double[] unit) {
        double scale = Math.exp(-logSd);
        for (int i = 0; i < centred; i++) {
            head[i] = coordinates[i] * scale;
        }
        System.arraycopy(coordinates, 0, white, 0, white.length);
        transform.whiten(head, white, centred);
        transform.colour(white, unit);
    }

    /** Of the coordinates last decoded. */
    public double logPrior() {
        return -0.5 * Vectors.dot(white, white) - centred * logSd - transform.logDeterminant(centred);
    }

    /**
     * Applies the chain rule to the last {@link #decode}, and adds the slopes of {@link #logPrior}.
     *
     * @param unitGradient destroyed
     * @param gradient overwritten with the gradient in the coordinates
     * @return the derivative in the log range
     */
    public double pullBack(double[] unitGradient, double[] gradient) {
        double slope = transform.pullBack(unitGradient, gradient);
        Vectors.addScaled(gradient, -1, white);
        slope += transform.pullBackWhitening(head, white, gradient, centred);
        logSdSlope = -centred;
        double scale = Math.exp(-logSd);
        for (int i = 0; i < centred; i++) {
            logSdSlope -= gradient[i] * head[i];
            gradient[i] *= scale;
        }
        return slope;
    }

    /** The derivative in log s that the last {@link #pullBack} found. */
    public double logSdSlope() {
        return logSdSlope;
    }

    /**
     * Roughly how many places the data pin down, from one random probe of the data's precision in each place's white noise.
     *
     * @param precisions the data's, by place, for the values over s
     */
    public double pinned(double[] precisions, RandomGenerator random) {
        Arrays.setAll(head, place -> Math.sqrt(precisions[place]) * random.nextGaussian());
        transform.pullBack(head, white);
        double sum = 0;
        for (double pull : white) {
            sum += pull * pull / (pull * pull + PINNING_PRECISION);
        }
        return sum;
    }
}
