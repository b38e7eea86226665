package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.field.Field;
import org.latentmap.internal.field.FieldBundle;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;

/**
 * The work for each household and place in the {@link Posterior}'s gradient, in floats and vector instructions. That is good
 * enough to steer a trajectory whose acceptance rests on exact values. Serves one thread.
 */
final class Steering {
    /** The fields from {@code first} up to {@code end}. */
    private record Run(FieldBundle bundle, int first, int end) {}

    private final Structure structure;
    private final Lanes lanes;
    private final List<Run> runs = new ArrayList<>();
    private final int fieldsFrom;
    private final int noiseFrom;

    // Each row is by household, and padded with zeros. The noise is white.

    private final float[][] design;
    private final float[][] units;
    private final float[][] noise;
    private final float[][] scores;
    private final float[][] scoreSlopes;
    private final float[][] scratch;
    private final float[][] inverses;
    private final float[] work;

    /** The fields' coordinates start at {@code fieldsFrom}, and those of the noise follow. */
    Steering(Structure structure, int fieldsFrom, Lanes lanes) {
        this.structure = structure;
        this.lanes = lanes;
        this.fieldsFrom = fieldsFrom;
        Structure.Spatial[] spatial = structure.spatial;
        noiseFrom = fieldsFrom + spatial.length * structure.places.size();
        for (int first = 0, end = 1; first < spatial.length; end++) {
            Field field = spatial[first].field();
            if (end == spatial.length
                    || !spatial[end].field().equals(field)
                    || end - first == FieldBundle.MOST_MEMBERS) {
                runs.add(new Run(field.newBundle(end - first, structure.places.size(), lanes), first, end));
                first = end;
            }
        }
        int padded = Lanes.padded(structure.households);
        design = Arrays.stream(structure.design)
                .map(column -> Arrays.copyOf(Vectors.toFloats(column), padded))
                .toArray(float[][]::new);
        units = new float[spatial.length][padded];
        noise = new float[structure.factors][padded];
        scores = new float[structure.factors][padded];
        scoreSlopes = new float[structure.factors][padded];
        scratch = new float[3][padded];
        inverses = new float[structure.factors][padded];
        work = new float[padded];
    }

    /**
     * Overwrites the pulls, and the gradient from the fields on.
     *
     * @param state has the position's shared parameters
     * @param fields have the parametrisations
     */
    void evaluate(
            double[] position,
            State state,
            CorrelationFactor correlation,
            PartlyCentred[] fields,
            float[][] pins,
            Pulls pulls,
            double[] gradient) {
        for (Run run : runs) {
            decode(run, position, state, fields);
        }
        for (int k = 0; k < structure.factors; k++) {
            findRest(k, state, correlation);
            Blend blend = Blend.of(pins[k], k, state, correlation);
            Vectors.toFloats(position, noiseFrom + k * structure.households, noise[k], structure.households);
            invert(pins[k], (float) blend.excess(), inverses[k]);
            unblend(pins[k], (float) blend.perSd(), inverses[k], scores[k], noise[k]);
            lanes.add((float) blend.diagonal(), noise[k], scores[k]);
        }
        for (int item = 0; item < structure.items; item++) {
            addItem(item, state, pulls);
        }
        for (int k = structure.factors - 1; k >= 0; k--) {
            pullBackNoise(k, Blend.of(pins[k], k, state, correlation), correlation, pulls, gradient);
        }
        for (int e = 0; e < pulls.effects.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            pulls.effects[e] = lanes.dot(scoreSlopes[effect.factor()], design[effect.column()]);
        }
        for (Run run : runs) {
            pullBack(run, position, state, pulls, gradient);
        }
    }

    private void decode(Run run, double[] position, State state, PartlyCentred[] fields) {
        for (int g = run.first(); g < run.end(); g++) {
            run.bundle().moveTo(g - run.first(), state.logShare(g), state.logRange[g], fields[g].parametrisation());
        }
        run.bundle().decode(position, fieldsFrom + run.first() * structure.places.size());
        for (int g = run.first(); g < run.end(); g++) {
            run.bundle().read(g - run.first(), structure.placeOf, units[g]);
        }
    }

    /** Finds the slopes of a {@link Blend}'s white noise in its coordinates. */
    private static void invert(float[] pins, float excess, float[] inverses) {
        for (int i = 0; i < pins.length; i++) {
            inverses[i] = 1 / (1 + excess * pins[i]);
        }
    }

    /** Replaces the coordinates by the white noise. */
    private static void unblend(float[] pins, float perSd, float[] inverses, float[] rest, float[] coordinates) {
        for (int i = 0; i < pins.length; i++) {
            coordinates[i] = (coordinates[i] - perSd * pins[i] * rest[i]) * inverses[i];
        }
    }

    private static void multiply(float[] a, float[] b, float[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = a[i] * b[i];
        }
    }

    /** Sets a factor's scores to all but its own noise. */
    private void findRest(int factor, State state, CorrelationFactor correlation) {
        Arrays.fill(scores[factor], 0);
        for (int l = 0; l < factor; l++) {
            lanes.add((float) correlation.lower(factor, l), noise[l], scores[factor]);
        }
        for (int g = 0; g < units.length; g++) {
            double mixing = state.mixing(factor, g);
            if (mixing != 0) {
                lanes.add((float) (mixing * Math.exp(state.logSd[g])), units[g], scores[factor]);
            }
        }
        for (int column = 0; column < design.length; column++) {
            int effect = factor * design.length + column;
            lanes.add((float) (state.effects[effect] * state.effectScale(effect)), design[column], scores[factor]);
        }
        Arrays.fill(scoreSlopes[factor], 0);
    }

    private void addItem(int item, State state, Pulls pulls) {
        int[] own = structure.loadingsOfItem[item];
        lanes.line(
                (float) state.easiness[item],
                (float) state.loadings[own[0]],
                scores[structure.loadings[own[0]].factor()],
                work);
        for (int l = 1; l < own.length; l++) {
            lanes.add((float) state.loadings[own[l]], scores[structure.loadings[own[l]].factor()], work);
        }
        pulls.easiness[item] =
                structure.terms[item].replaceBySlopes(work, state.shape[item], pulls.shape[item], lanes, scratch);
        for (int loading : own) {
            int factor = structure.loadings[loading].factor();
            pulls.loadings[loading] =
                    lanes.addAndDot((float) state.loadings[loading], work, scoreSlopes[factor], scores[factor]);
        }
    }

    /** Turns the slopes in a factor's scores into those in its rest. The later factors come first. */
    private void pullBackNoise(int own, Blend blend, CorrelationFactor correlation, Pulls pulls, double[] gradient) {
        lanes.line(0, -1, noise[own], work);
        for (int k = own; k < structure.factors; k++) {
            pulls.lower[k][own] = lanes.addAndDot((float) correlation.lower(k, own), scoreSlopes[k], work, noise[own]);
        }
        multiply(work, inverses[own], work);
        multiply(work, blend.pins(), scratch[0]);
        double along = lanes.addAndDot((float) -blend.perSd(), scratch[0], scoreSlopes[own], scores[own]);
        blend.setPulls(
                pulls, own, lanes.dot(scoreSlopes[own], noise[own]), along, lanes.dot(blend.pins(), inverses[own]));
        Vectors.toDoubles(work, gradient, noiseFrom + own * structure.households, structure.households);
    }

    private void pullBack(Run run, double[] position, State state, Pulls pulls, double[] gradient) {
        for (int g = run.first(); g < run.end(); g++) {
            double sd = Math.exp(state.logSd[g]);
            lanes.line(0, (float) sd, scoreSlopes[structure.spatial[g].factor()], work);
            for (int link = 0; link < structure.links.length; link++) {
                if (structure.links[link].field() == g) {
                    float[] slopes = scoreSlopes[structure.links[link].factor()];
                    pulls.ratio[link] = sd * lanes.addAndDot((float) (sd * state.ratio[link]), slopes, work, units[g]);
                }
            }
            pulls.logSd[g] = lanes.dot(work, units[g]);
            run.bundle().addSlopes(g - run.first(), structure.placeOf, work);
        }
        run.bundle().pullBack(position, gradient, fieldsFrom + run.first() * structure.places.size());
        for (int g = run.first(); g < run.end(); g++) {
            pulls.logRange[g] = run.bundle().logRangeSlope(g - run.first());
            pulls.logShare[g] = run.bundle().logSdSlope(g - run.first());
        }
    }
}
