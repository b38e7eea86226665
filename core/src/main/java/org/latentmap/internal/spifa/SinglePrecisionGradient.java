package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.field.Field;
import org.latentmap.internal.field.FieldBundle;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;

/**
 * The part of the {@link Posterior}'s gradient that loops over households and places, in floats and vector instructions.
 * The rounding does not bias the sampler. A trajectory is reversible and preserves volume with any gradient that depends on
 * the position alone, and its end is accepted or refused by the density in double precision. Serves one thread.
 */
final class SinglePrecisionGradient {
    /** The fields from {@code first} up to {@code end}, which have one kernel and so are computed together. */
    private record Run(FieldBundle bundle, int first, int end) {}

    private final Structure structure;
    private final Lanes lanes;
    private final List<Run> runs = new ArrayList<>();
    private final int fieldsFrom;
    private final int noiseFrom;
    private final int clustersFrom;
    private final ClusterCentring[] clusterCentrings;

    /** Null if the model has no cluster effects. */
    private final @Nullable ClusterCells cells;

    // The fields are read at sites, which are the cells if there are any, and otherwise the households. By site: its
    // place, each field at unit variance, and the slopes in each factor's sum of fields. The rows are padded with
    // zeros.

    private final int[] placeOfSite;
    private final float[][] units;
    private final float[][] siteSlopes;
    private final float[] siteWork;

    // Each row is by household, and padded with zeros. The noise is standard normal, before the factors' correlation is
    // applied.

    private final float[][] design;
    private final float[][] noise;
    private final float[][] scores;
    private final float[][] scoreSlopes;
    private final float[][] scratch;
    private final float[][] inverses;
    private final float[] work;

    /** The fields' coordinates start at {@code fieldsFrom}, and those of the noise and of the cluster effects follow. */
    SinglePrecisionGradient(Structure structure, int fieldsFrom, ClusterCentring[] clusterCentrings, Lanes lanes) {
        this.clusterCentrings = clusterCentrings;
        this.structure = structure;
        this.lanes = lanes;
        this.fieldsFrom = fieldsFrom;
        Structure.Spatial[] spatial = structure.spatial;
        noiseFrom = fieldsFrom + spatial.length * structure.places.size();
        clustersFrom = noiseFrom + structure.factors * structure.households;
        for (int first = 0, end = 1; first < spatial.length; end++) {
            Field field = spatial[first].field();
            if (end == spatial.length
                    || !spatial[end].field().equals(field)
                    || end - first == FieldBundle.MAX_MEMBERS) {
                runs.add(new Run(field.newBundle(end - first, lanes), first, end));
                first = end;
            }
        }
        int padded = Lanes.padded(structure.households);
        design = Arrays.stream(structure.design)
                .map(column -> Arrays.copyOf(Vectors.toFloats(column), padded))
                .toArray(float[][]::new);

        noise = new float[structure.factors][padded];
        scores = new float[structure.factors][padded];
        scoreSlopes = new float[structure.factors][padded];
        scratch = new float[3][padded];
        inverses = new float[structure.factors][padded];
        work = new float[padded];
        cells = structure.hasClusters() ? new ClusterCells(structure) : null;
        placeOfSite = cells == null ? structure.placeOf : cells.placeOf;
        siteSlopes = cells == null ? scoreSlopes : cells.slopes;
        siteWork = cells == null ? work : new float[siteSlopes[0].length];
        units = new float[spatial.length][siteWork.length];
    }

    /**
     * Overwrites the slopes in the shared parameters, and the gradient from the fields on.
     *
     * @param state has the position's shared parameters
     * @param fields have the parametrisations
     */
    void evaluate(
            double[] position,
            State state,
            CorrelationFactor correlation,
            PartlyCentred[] fields,
            float[][] centringWeights,
            ParameterGradient parameterSlopes,
            double[] gradient) {
        for (Run run : runs) {
            decode(run, position, state, fields);
        }
        for (int k = 0; k < structure.factors; k++) {
            findRest(k, position, state, correlation);
            PartialCentring centring = PartialCentring.of(centringWeights[k], k, state, correlation);
            Vectors.toFloats(position, noiseFrom + k * structure.households, noise[k], structure.households);
            invert(centringWeights[k], (float) centring.excess(), inverses[k]);
            decentre(centringWeights[k], (float) centring.perSd(), inverses[k], scores[k], noise[k]);
            lanes.add((float) centring.diagonal(), noise[k], scores[k]);
        }
        for (int item = 0; item < structure.items; item++) {
            addItem(item, state, parameterSlopes);
        }
        for (int k = structure.factors - 1; k >= 0; k--) {
            pullBackNoise(
                    k,
                    PartialCentring.of(centringWeights[k], k, state, correlation),
                    correlation,
                    parameterSlopes,
                    gradient);
        }
        for (int e = 0; e < parameterSlopes.effects.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            parameterSlopes.effects[e] = lanes.dot(scoreSlopes[effect.factor()], design[effect.column()]);
        }
        if (cells != null) {
            for (int k = 0; k < structure.factors; k++) {
                cells.pullBack(scoreSlopes[k], k, clusterCentrings[k], parameterSlopes, gradient, clustersFrom(k));
            }
        }
        for (Run run : runs) {
            pullBack(run, position, state, parameterSlopes, gradient);
        }
    }

    private void decode(Run run, double[] position, State state, PartlyCentred[] fields) {
        for (int g = run.first(); g < run.end(); g++) {
            run.bundle().moveTo(g - run.first(), state.logShare(g), state.logRange[g], fields[g].parametrisation());
        }
        run.bundle().decode(position, fieldsFrom + run.first() * structure.places.size());
        for (int g = run.first(); g < run.end(); g++) {
            run.bundle().read(g - run.first(), placeOfSite, units[g]);
        }
    }

    /** Finds the derivative of each household's white noise with respect to its coordinate in the {@link PartialCentring}. */
    private static void invert(float[] centringWeights, float excess, float[] inverses) {
        for (int i = 0; i < centringWeights.length; i++) {
            inverses[i] = 1 / (1 + excess * centringWeights[i]);
        }
    }

    /** Replaces the coordinates by the white noise. */
    private static void decentre(
            float[] centringWeights, float perSd, float[] inverses, float[] rest, float[] coordinates) {
        for (int i = 0; i < centringWeights.length; i++) {
            coordinates[i] = (coordinates[i] - perSd * centringWeights[i] * rest[i]) * inverses[i];
        }
    }

    private static void multiply(float[] a, float[] b, float[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = a[i] * b[i];
        }
    }

    /** Sets a factor's scores to all but its own noise. */
    private void findRest(int factor, double[] position, State state, CorrelationFactor correlation) {
        Arrays.fill(scores[factor], 0);
        for (int l = 0; l < factor; l++) {
            lanes.add((float) correlation.lower(factor, l), noise[l], scores[factor]);
        }
        if (cells == null) {
            addFields(factor, state, scores[factor]);
        } else {
            Arrays.fill(siteWork, 0);
            addFields(factor, state, siteWork);
            cells.addTo(
                    scores[factor], factor, state, clusterCentrings[factor], position, clustersFrom(factor), siteWork);
        }
        for (int column = 0; column < design.length; column++) {
            int effect = factor * design.length + column;
            lanes.add((float) (state.effects[effect] * state.effectScale(effect)), design[column], scores[factor]);
        }
        Arrays.fill(scoreSlopes[factor], 0);
    }

    private void addFields(int factor, State state, float[] bySite) {
        for (int g = 0; g < units.length; g++) {
            double mixing = state.mixing(factor, g);
            if (mixing != 0) {
                lanes.add((float) (mixing * Math.exp(state.logSd[g])), units[g], bySite);
            }
        }
    }

    private int clustersFrom(int factor) {
        return clustersFrom + factor * structure.clusterSizes.length;
    }

    private void addItem(int item, State state, ParameterGradient parameterSlopes) {
        int[] own = structure.loadingsOfItem[item];
        lanes.line(
                (float) state.easiness[item],
                (float) state.loadings[own[0]],
                scores[structure.loadings[own[0]].factor()],
                work);
        for (int l = 1; l < own.length; l++) {
            lanes.add((float) state.loadings[own[l]], scores[structure.loadings[own[l]].factor()], work);
        }
        parameterSlopes.easiness[item] = structure.terms[item].replaceBySlopes(
                work, state.ancillary[item], parameterSlopes.ancillary[item], lanes, scratch);
        for (int loading : own) {
            int factor = structure.loadings[loading].factor();
            parameterSlopes.loadings[loading] =
                    lanes.addAndDot((float) state.loadings[loading], work, scoreSlopes[factor], scores[factor]);
        }
    }

    /** The chain rule through a factor's household noise, as in {@link Posterior}. Call it for the last factor first. */
    private void pullBackNoise(
            int own,
            PartialCentring centring,
            CorrelationFactor correlation,
            ParameterGradient parameterSlopes,
            double[] gradient) {
        lanes.line(0, -1, noise[own], work);
        for (int k = own; k < structure.factors; k++) {
            parameterSlopes.lower[k][own] =
                    lanes.addAndDot((float) correlation.lower(k, own), scoreSlopes[k], work, noise[own]);
        }
        multiply(work, inverses[own], work);
        multiply(work, centring.centringWeights(), scratch[0]);
        double along = lanes.addAndDot((float) -centring.perSd(), scratch[0], scoreSlopes[own], scores[own]);
        centring.setGradient(
                parameterSlopes,
                own,
                lanes.dot(scoreSlopes[own], noise[own]),
                along,
                lanes.dot(centring.centringWeights(), inverses[own]));
        Vectors.toDoubles(work, gradient, noiseFrom + own * structure.households, structure.households);
    }

    private void pullBack(
            Run run, double[] position, State state, ParameterGradient parameterSlopes, double[] gradient) {
        for (int g = run.first(); g < run.end(); g++) {
            double sd = Math.exp(state.logSd[g]);
            lanes.line(0, (float) sd, siteSlopes[structure.spatial[g].factor()], siteWork);
            for (int link = 0; link < structure.links.length; link++) {
                if (structure.links[link].field() == g) {
                    float[] slopes = siteSlopes[structure.links[link].factor()];
                    parameterSlopes.ratio[link] =
                            sd * lanes.addAndDot((float) (sd * state.ratio[link]), slopes, siteWork, units[g]);
                }
            }
            parameterSlopes.logSd[g] = lanes.dot(siteWork, units[g]);
            run.bundle().addSlopes(g - run.first(), placeOfSite, siteWork);
        }
        run.bundle().pullBack(position, gradient, fieldsFrom + run.first() * structure.places.size());
        for (int g = run.first(); g < run.end(); g++) {
            parameterSlopes.logRange[g] = run.bundle().logRangeSlope(g - run.first());
            parameterSlopes.logShare[g] = run.bundle().logSdSlope(g - run.first());
        }
    }
}
