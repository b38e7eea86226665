package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Monitored;
import org.latentmap.internal.sampler.StateCodec;
import org.latentmap.internal.sampler.ThinnedSample;

/**
 * Turns one chain's states into what is reported: oriented and, if the model says so, divided by each factor's sd in that
 * draw (the paper's equation 7). It keeps the moments of the scores, the fields and the cluster effects, and a thinned sample of whole draws.
 */
final class Recorder {
    /** A draw with one entry per field, and one per factor that has cluster effects. */
    record Kept(Parameters parameters, List<FieldDraw> fields, List<FieldDraw> clusterEffects, double deviance) {}

    final RunningMoments[] scores;
    final ThinnedSample<Kept> kept;

    /** Of each field's values in all draws, kept or not. */
    final RunningMoments[] fieldMoments;

    /** The same of each factor's cluster effects. */
    final RunningMoments[] clusterMoments;

    private final Structure structure;
    private final Orientation orientation;
    private final List<Reported> reported;
    private final int[] monitoredHouseholds;
    private final int[] monitoredPlaces;
    private final double[] work;

    Recorder(Structure structure, Orientation orientation, int keep) {
        this.structure = structure;
        this.orientation = orientation;
        reported = Reported.all(structure);
        scores = new RunningMoments[structure.factors];
        Arrays.setAll(scores, k -> new RunningMoments(structure.households));
        kept = new ThinnedSample<>(keep);
        fieldMoments = new RunningMoments[structure.spatial.length];
        Arrays.setAll(fieldMoments, g -> new RunningMoments(structure.places.size()));
        clusterMoments = new RunningMoments[structure.clusteredFactors()];
        Arrays.setAll(clusterMoments, k -> new RunningMoments(structure.clusterSizes.length));
        monitoredHouseholds = Vectors.spaced(structure.households, Monitored.PER_KIND);
        monitoredPlaces = Vectors.spaced(structure.places.size(), Monitored.PER_KIND);
        work = new double[structure.households];
    }

    /** The names of what {@link #record} gives after the reported variables. See {@link Monitored}. */
    static List<String> monitored(Structure structure) {
        List<String> names = new ArrayList<>();
        structure
                .model
                .factorNames()
                .forEach(factor -> names.addAll(Collections.nCopies(
                        Math.min(Monitored.PER_KIND, structure.households), "a respondent's score on " + factor)));
        structure
                .model
                .fields()
                .forEach(field -> names.addAll(Collections.nCopies(
                        Math.min(Monitored.PER_KIND, structure.places.size()),
                        "the map of " + field.name() + " at a surveyed place")));
        names.add(Monitored.LOG_DENSITY);
        return names;
    }

    /** Returns the values of {@link Reported#all}, and then those of {@link #monitored}. */
    double[] record(State state, double deviance) {
        DoubleStream.Builder monitored = DoubleStream.builder();
        double[] explained = new double[structure.factors];
        double[] multiplier = new double[structure.factors];
        for (int k = 0; k < structure.factors; k++) {
            Arrays.fill(work, 0);
            state.addEffects(k, work);
            explained[k] = Vectors.dot(work, work) / work.length - Math.pow(Vectors.mean(work), 2);
            double variance = 1 + explained[k] + state.clusterVariance(k);
            for (int g = 0; g < structure.spatial.length; g++) {
                variance += Math.pow(state.mixing(k, g) * Math.exp(state.logSd[g]), 2);
            }
            multiplier[k] = orientation.sign(state, k) / (structure.model.standardize() ? Math.sqrt(variance) : 1);
            state.scores(k, work);
            Vectors.scale(work, multiplier[k]);
            scores[k].add(work);
            Arrays.stream(monitoredHouseholds).forEach(household -> monitored.add(work[household]));
        }
        for (int g = 0; g < structure.spatial.length; g++) {
            System.arraycopy(state.field[g], 0, work, 0, state.field[g].length);
            Vectors.scale(work, multiplier[structure.spatial[g].factor()]);
            fieldMoments[g].add(work);
            Arrays.stream(monitoredPlaces).forEach(place -> monitored.add(work[place]));
        }
        for (int k = 0; k < clusterMoments.length; k++) {
            double[] effects = state.clusterEffects[k].clone();
            Vectors.scale(effects, multiplier[k]);
            clusterMoments[k].add(effects);
        }
        monitored.add(-deviance / 2);
        Parameters parameters = parameters(state, multiplier, explained);
        kept.offer(() -> new Kept(parameters, fields(state, multiplier), clusterEffects(state, multiplier), deviance));
        return DoubleStream.concat(
                        reported.stream().mapToDouble(each -> each.value().of(state, multiplier, parameters)),
                        monitored.build())
                .toArray();
    }

    private List<FieldDraw> fields(State state, double[] multiplier) {
        return IntStream.range(0, structure.spatial.length)
                .mapToObj(g -> {
                    double own = multiplier[structure.spatial[g].factor()];
                    return FieldDraw.of(
                            Math.exp(state.logSd[g]) * Math.abs(own), Math.exp(state.logRange[g]), state.field[g], own);
                })
                .toList();
    }

    private List<FieldDraw> clusterEffects(State state, double[] multiplier) {
        return IntStream.range(0, clusterMoments.length)
                .mapToObj(k -> FieldDraw.of(
                        Math.exp(state.logClusterSd[k]) * Math.abs(multiplier[k]),
                        0,
                        state.clusterEffects[k],
                        multiplier[k]))
                .toList();
    }

    private Parameters parameters(State state, double[] multiplier, double[] explained) {
        Parameters draw = Parameters.blank(structure.survey, structure.factors, structure.spatial.length);
        Arrays.setAll(draw.easiness(), item -> state.easiness[item]);
        Arrays.setAll(draw.ancillary(), item -> structure.terms[item].ancillary(state.ancillary[item]));
        for (int l = 0; l < state.loadings.length; l++) {
            Loading loading = structure.loadings[l];
            draw.loadings()[loading.item()][loading.factor()] = state.loadings[l] / multiplier[loading.factor()];
        }
        for (int e = 0; e < state.effects.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            draw.effects()[effect.factor()][effect.column()] =
                    state.effects[e] * state.effectScale(e) * multiplier[effect.factor()];
        }
        CorrelationFactor correlation = new CorrelationFactor(structure.factors, state.correlation);
        for (int k = 0; k < structure.factors; k++) {
            int row = k;
            Arrays.setAll(
                    draw.mixing()[k],
                    g -> state.mixing(row, g) * multiplier[row] / multiplier[structure.spatial[g].factor()]);
            Arrays.setAll(
                    draw.noise()[k],
                    l -> multiplier[row]
                            * multiplier[l]
                            * (l == row ? 1 : correlation.correlation(Math.min(row, l), Math.max(row, l))));
            draw.explained()[k] = explained[k] * multiplier[k] * multiplier[k];
        }
        return draw;
    }

    void persist(StateCodec codec) {
        Stream.of(scores, fieldMoments, clusterMoments)
                .flatMap(Arrays::stream)
                .forEach(moments -> moments.persist(codec::doubles));
        kept.persist(codec, this::blank, draw -> {
            draw.parameters().rows().forEach(codec::doubles);
            return new Kept(
                    draw.parameters(),
                    persist(draw.fields(), codec),
                    persist(draw.clusterEffects(), codec),
                    codec.number(draw.deviance()));
        });
    }

    private static List<FieldDraw> persist(List<FieldDraw> fields, StateCodec codec) {
        fields.forEach(field -> codec.floats(field.values()));
        return fields.stream()
                .map(field ->
                        new FieldDraw(codec.number(field.sd()), codec.number(field.rangeMetres()), field.values()))
                .toList();
    }

    private Kept blank() {
        return new Kept(
                Parameters.blank(structure.survey, structure.factors, structure.spatial.length),
                Arrays.stream(structure.spatial)
                        .map(each -> new FieldDraw(0, 0, new float[structure.places.size()]))
                        .toList(),
                Arrays.stream(clusterMoments)
                        .map(each -> new FieldDraw(0, 0, new float[structure.clusterSizes.length]))
                        .toList(),
                0);
    }
}
