package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.numeric.Vectors;

/**
 * The coordinates in which Hamiltonian trajectories run, as one vector and as named parts. They differ from {@link State}
 * in three ways, each of which removes a strong dependence from the posterior:
 *
 * <ul>
 *   <li>a field over its factor's sd is {@link PartlyCentred};
 *   <li>the noise is chol(correlation) u, with u standard normal a priori;
 *   <li>a loading is multiplied by its factor's sd, so that a field's sd shares the factor's variance out between place
 *       and household without changing the total.
 * </ul>
 */
final class Coordinates {

    final double[] easiness;
    final double[] loadings;
    final double[] logSd;
    /** If they are held, they are not in the vector, and stay as they were encoded. */
    final double[] logRange;

    final double[] correlation;
    final double[][] shape;
    final double[] ratio;
    final double[] effects;
    final double[] logSmoothSd;
    final double[][] white;
    final double[][] u;

    private final List<double[]> parts = new ArrayList<>();

    Coordinates(Structure structure, boolean holdRanges) {
        State blank = new State(structure);
        easiness = blank.easiness;
        loadings = blank.loadings;
        logSd = blank.logSd;
        logRange = blank.logRange;
        correlation = blank.correlation;
        white = blank.field;
        u = blank.noise;
        shape = blank.shape;
        ratio = blank.ratio;
        effects = blank.effects;
        logSmoothSd = blank.logSmoothSd;
        Collections.addAll(parts, easiness, loadings, logSd, correlation, ratio, effects, logSmoothSd);
        if (!holdRanges) {
            parts.add(logRange);
        }
        Collections.addAll(parts, shape);
        Collections.addAll(parts, white);
        Collections.addAll(parts, u);
    }

    int dimension() {
        return parts.stream().mapToInt(part -> part.length).sum();
    }

    void readFrom(double[] vector) {
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(vector, at, part, 0, part.length);
            at += part.length;
        }
    }

    void writeTo(double[] vector) {
        int at = 0;
        for (double[] part : parts) {
            System.arraycopy(part, 0, vector, at, part.length);
            at += part.length;
        }
    }

    void encode(State state, PartlyCentred[] fields) {
        copy(state.easiness, easiness);
        copy(state.logSd, logSd);
        copy(state.logRange, logRange);
        copy(state.correlation, correlation);
        copy(state.ratio, ratio);
        copy(state.effects, effects);
        copy(state.logSmoothSd, logSmoothSd);
        Arrays.setAll(loadings, l -> {
            Loading loading = state.structure.loadings[l];
            return loading.coordinate(state.loadings[l], state.factorSd(loading.factor()));
        });
        for (int item = 0; item < shape.length; item++) {
            copy(state.shape[item], shape[item]);
        }
        for (int g = 0; g < white.length; g++) {
            moveTo(state, g, fields[g]);
            fields[g].encode(state.field[g], Math.exp(logSd[g]), white[g]);
        }
        CorrelationFactor factor = new CorrelationFactor(u.length, correlation);
        for (int k = 0; k < u.length; k++) {
            copy(state.noise[k], u[k]);
            for (int l = 0; l < k; l++) {
                Vectors.addScaled(u[k], -factor.lower(k, l), u[l]);
            }
            Vectors.scale(u[k], 1 / factor.lower(k, k));
        }
    }

    void decode(State state, PartlyCentred[] fields) {
        copy(easiness, state.easiness);
        copy(logSd, state.logSd);
        copy(logRange, state.logRange);
        copy(correlation, state.correlation);
        copy(ratio, state.ratio);
        copy(effects, state.effects);
        copy(logSmoothSd, state.logSmoothSd);
        for (int item = 0; item < shape.length; item++) {
            copy(shape[item], state.shape[item]);
        }
        for (int k = 0; k < u.length; k++) {
            double factorSd = state.factorSd(k);
            for (int l : state.structure.loadingsOf[k]) {
                state.loadings[l] = state.structure.loadings[l].value(loadings[l], factorSd);
            }
        }
        for (int g = 0; g < white.length; g++) {
            moveTo(state, g, fields[g]);
            fields[g].decode(white[g], state.field[g]);
            Vectors.scale(state.field[g], Math.exp(logSd[g]));
        }
        CorrelationFactor factor = new CorrelationFactor(u.length, correlation);
        for (int k = 0; k < u.length; k++) {
            Arrays.fill(state.noise[k], 0);
            for (int l = 0; l <= k; l++) {
                Vectors.addScaled(state.noise[k], factor.lower(k, l), u[l]);
            }
        }
    }

    private static void moveTo(State state, int own, PartlyCentred field) {
        field.moveTo(
                state.logSd[own] - Math.log(state.factorSd(state.structure.spatial[own].factor())),
                state.logRange[own]);
    }

    private static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
    }
}
