package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Hamiltonian;
import org.latentmap.internal.sampler.Target;

/**
 * Draws a field with its sd and range given the scores, so that the noise takes up the change. That is a Gaussian
 * regression, whose trajectories need no answers and take long steps, and it is where the sd and range mix slowest.
 *
 * <p>If the field changes by d, the noise's log density changes by b'd - d'Cd / 2, with C diagonal over the places.
 */
final class SmoothingStep implements GibbsStep, Target {
    private static final double MEAN_TIME = 2.2;

    final Hamiltonian hamiltonian;
    private final int own;
    private final FieldSpec spec;
    final PartlyCentred transform;
    private final int size;
    private final double[] counts;
    /** The log density is pulls'f - precision counts'f² / 2 in the field's values f. */
    private final double[] pulls;

    private final double[] white;
    private final double[] values;
    private final double[] slopes;
    private final double[] whiteSlopes;
    private double precision;

    SmoothingStep(Structure structure, int own, int warmup, double slack) {
        this.own = own;
        spec = structure.spatial[own].spec();
        transform = new PartlyCentred(structure.spatial[own].field().newTransform(), structure.places.size());
        size = structure.places.size();
        counts = structure.householdsByPlace();
        pulls = new double[size];
        white = new double[size];
        values = new double[size];
        slopes = new double[size];
        whiteSlopes = new double[size];
        hamiltonian = new Hamiltonian(this, warmup, MEAN_TIME, slack);
    }

    @Override
    public void update(State state, RandomGenerator random) {
        Structure structure = state.structure;
        double[] field = state.field[own];
        double[] mixing = IntStream.range(0, structure.factors)
                .mapToDouble(k -> state.mixing(k, own))
                .toArray();
        double[] weights = Arrays.stream(new CorrelationFactor(structure.factors, state.correlation).precision())
                .mapToDouble(row -> Vectors.dot(row, mixing))
                .toArray();
        precision = Vectors.dot(weights, mixing);
        Arrays.setAll(pulls, place -> precision * counts[place] * field[place]);
        for (int k = 0; k < weights.length; k++) {
            for (int i = 0; i < structure.households; i++) {
                pulls[structure.placeOf[i]] += weights[k] * state.noise[k][i];
            }
        }
        transform.moveTo(state.logSd[own], state.logRange[own]);
        transform.encode(field, Math.exp(state.logSd[own]), white);
        double[] position = Arrays.copyOf(white, size + 2);
        position[size] = state.logSd[own];
        position[size + 1] = state.logRange[own];
        hamiltonian.transition(position, random);
        colour(position);
        for (int k = 0; k < mixing.length; k++) {
            for (int i = 0; mixing[k] != 0 && i < structure.households; i++) {
                state.noise[k][i] += mixing[k] * (field[structure.placeOf[i]] - values[structure.placeOf[i]]);
            }
        }
        System.arraycopy(values, 0, field, 0, size);
        state.logSd[own] = position[size];
        state.logRange[own] = position[size + 1];
    }

    private void colour(double[] position) {
        System.arraycopy(position, 0, white, 0, size);
        transform.moveTo(position[size], position[size + 1]);
        transform.decode(white, values);
        Vectors.scale(values, Math.exp(position[size]));
    }

    @Override
    public int dimension() {
        return size + 2;
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
        double prior = spec.sd().logDensity(position[size]) + spec.range().logDensity(position[size + 1]);
        if (!Double.isFinite(prior)) {
            return Double.NEGATIVE_INFINITY;
        }
        colour(position);
        for (int place = 0; place < size; place++) {
            slopes[place] = pulls[place] - precision * counts[place] * values[place];
        }
        double along = Vectors.dot(slopes, values);
        gradient[size] = along + spec.sd().slope(position[size]);
        Vectors.scale(slopes, Math.exp(position[size]));
        gradient[size + 1] =
                transform.pullBack(slopes, whiteSlopes) + spec.range().slope(position[size + 1]);
        gradient[size] += transform.logSdSlope();
        System.arraycopy(whiteSlopes, 0, gradient, 0, size);
        return prior + transform.logPrior() + 0.5 * (along + Vectors.dot(pulls, values));
    }

    @Override
    public boolean gradient(double[] position, double[] gradient) {
        return Double.isFinite(logDensity(position, gradient));
    }
}
