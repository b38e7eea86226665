package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.numeric.Vectors;

/**
 * The coordinates in which Hamiltonian trajectories run, as one vector and as named parts. They differ from {@link State}
 * in four ways, each of which removes a strong dependence from the posterior:
 *
 * <ul>
 *   <li>a field over its factor's sd is {@link PartlyCentred};
 *   <li>a cluster's effect is measured from what its answers leave for it, as {@link ClusterCentring} says;
 *   <li>the noise is chol(correlation) times white noise, and u is a {@link PartialCentring} of that and the score;
 *   <li>a loading is multiplied by its factor's sd, so that a field's sd shares the factor's variance out between place
 *       and household without changing the total.
 * </ul>
 */
final class Coordinates {

    final double[] easiness;
    final double[] loadings;
    final double[] logSd;
    final double[] logRange;

    final double[] correlation;
    final double[][] ancillary;
    final double[] ratio;
    final double[] effects;
    final double[] logSmoothSd;
    final double[] logClusterSd;
    final double[][] white;
    final double[][] u;
    final double[][] clusters;

    /** The white noise that was last encoded or decoded. */
    final double[][] e;

    /** How many coordinates come before those of the fields' values, the noise and the cluster effects. */
    final int globals;

    private final List<double[]> parts = new ArrayList<>();

    Coordinates(Structure structure) {
        State blank = new State(structure);
        easiness = blank.easiness;
        loadings = blank.loadings;
        logSd = blank.logSd;
        logRange = blank.logRange;
        correlation = blank.correlation;
        white = blank.field;
        u = blank.noise;
        e = new double[structure.factors][structure.households];
        ancillary = blank.ancillary;
        ratio = blank.ratio;
        effects = blank.effects;
        logSmoothSd = blank.logSmoothSd;
        logClusterSd = blank.logClusterSd;
        clusters = blank.clusterEffects;
        Collections.addAll(
                parts, easiness, loadings, logSd, logRange, correlation, ratio, effects, logSmoothSd, logClusterSd);
        Collections.addAll(parts, ancillary);
        globals = parts.stream().mapToInt(part -> part.length).sum();
        Collections.addAll(parts, white);
        Collections.addAll(parts, u);
        Collections.addAll(parts, clusters);
    }

    int dimension() {
        return parts.stream().mapToInt(part -> part.length).sum();
    }

    /** Whether it is a field's sd or range, or a correlation. */
    boolean isOfCovariance(int coordinate) {
        int first = easiness.length + loadings.length;
        return coordinate >= first && coordinate < first + logSd.length + logRange.length + correlation.length;
    }

    /** Whether it belongs to a field's value at one place. */
    boolean isOfField(int coordinate) {
        return coordinate >= globals && white.length > 0 && coordinate - globals < white.length * white[0].length;
    }

    /** Fills the parts from the vector's first {@code end} entries. */
    void readFrom(double[] vector, int end) {
        for (int index = 0, at = 0; at < end; index++) {
            double[] part = parts.get(index);
            System.arraycopy(vector, at, part, 0, part.length);
            at += part.length;
        }
    }

    void writeTo(double[] vector, int end) {
        for (int index = 0, at = 0; at < end; index++) {
            double[] part = parts.get(index);
            System.arraycopy(part, 0, vector, at, part.length);
            at += part.length;
        }
    }

    void encode(State state, PartlyCentred[] fields, ClusterCentring[] clusterCentrings, float[][] centringWeights) {
        copy(state.easiness, easiness);
        copy(state.logSd, logSd);
        copy(state.logRange, logRange);
        copy(state.correlation, correlation);
        copy(state.ratio, ratio);
        copy(state.effects, effects);
        copy(state.logSmoothSd, logSmoothSd);
        copy(state.logClusterSd, logClusterSd);
        Arrays.setAll(loadings, l -> {
            Loading loading = state.structure.loadings[l];
            return loading.coordinate(state.loadings[l], state.factorSd(loading.factor()));
        });
        for (int item = 0; item < ancillary.length; item++) {
            copy(state.ancillary[item], ancillary[item]);
        }
        for (int g = 0; g < white.length; g++) {
            moveTo(state, g, fields[g]);
            fields[g].encode(state.field[g], Math.exp(logSd[g]), white[g]);
        }
        for (int k = 0; k < clusters.length; k++) {
            clusterCentrings[k].moveTo(state, state.clusterRests(k));
            clusterCentrings[k].encode(state.clusterEffects[k], clusters[k]);
        }
        CorrelationFactor factor = new CorrelationFactor(u.length, correlation);
        for (int k = 0; k < u.length; k++) {
            copy(state.noise[k], e[k]);
            for (int l = 0; l < k; l++) {
                Vectors.addScaled(e[k], -factor.lower(k, l), e[l]);
            }
            Vectors.scale(e[k], 1 / factor.lower(k, k));
            state.scores(k, u[k]);
            PartialCentring.of(centringWeights[k], k, state, factor).encode(e[k], u[k]);
        }
    }

    /** All but the fields' values, the noise and the cluster effects. */
    void decodeGlobals(State state) {
        copy(easiness, state.easiness);
        copy(logSd, state.logSd);
        copy(logRange, state.logRange);
        copy(correlation, state.correlation);
        copy(ratio, state.ratio);
        copy(effects, state.effects);
        copy(logSmoothSd, state.logSmoothSd);
        copy(logClusterSd, state.logClusterSd);
        for (int item = 0; item < ancillary.length; item++) {
            copy(ancillary[item], state.ancillary[item]);
        }
        for (int k = 0; k < u.length; k++) {
            double factorSd = state.factorSd(k);
            for (int l : state.structure.loadingsOf[k]) {
                state.loadings[l] = state.structure.loadings[l].value(loadings[l], factorSd);
            }
        }
    }

    void decode(State state, PartlyCentred[] fields, ClusterCentring[] clusterCentrings, float[][] centringWeights) {
        decodeGlobals(state);
        for (int g = 0; g < white.length; g++) {
            moveTo(state, g, fields[g]);
            fields[g].decode(white[g], state.field[g]);
            Vectors.scale(state.field[g], Math.exp(logSd[g]));
        }
        for (int k = 0; k < clusters.length; k++) {
            clusterCentrings[k].moveTo(state, state.clusterRests(k));
            clusterCentrings[k].decode(clusters[k], 0, state.clusterEffects[k]);
        }
        CorrelationFactor factor = new CorrelationFactor(u.length, correlation);
        for (int k = 0; k < u.length; k++) {
            Arrays.fill(state.noise[k], 0);
            for (int l = 0; l < k; l++) {
                Vectors.addScaled(state.noise[k], factor.lower(k, l), e[l]);
            }
            PartialCentring centring = PartialCentring.of(centringWeights[k], k, state, factor);
            state.scores(k, e[k]);
            centring.decode(u[k], e[k]);
            Vectors.addScaled(state.noise[k], centring.diagonal(), e[k]);
        }
    }

    private static void moveTo(State state, int own, PartlyCentred field) {
        field.moveTo(state.logShare(own), state.logRange[own]);
    }

    private static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
    }
}
