package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Thinned;

/**
 * Turns one chain's states into what is reported: oriented and, if the model says so, divided by each factor's sd in that
 * draw (the paper's equation 7). It keeps the scores' moments and a thinned sample of the fields.
 */
final class Recorder {
    final RunningMoments[] scores;

    /** Each member has one entry per field. */
    final Thinned<List<FieldDraw>> fields;

    /** Of each field's values in all draws, kept or not. */
    final RunningMoments[] fieldMoments;

    private final Structure structure;
    private final Orientation orientation;
    private final double[] work;
    private int iteration;

    Recorder(Structure structure, Orientation orientation, int fieldDraws) {
        this.structure = structure;
        this.orientation = orientation;
        scores = new RunningMoments[structure.factors];
        Arrays.setAll(scores, k -> new RunningMoments(structure.households));
        fields = new Thinned<>(fieldDraws);
        fieldMoments = new RunningMoments[structure.spatial.length];
        Arrays.setAll(fieldMoments, g -> new RunningMoments(structure.places.size()));
        work = new double[structure.households];
    }

    /** The names of what {@link #record} returns. */
    static List<String> variables(Structure structure) {
        List<FactorSpec> factors = structure.model.factors();
        List<String> names = new ArrayList<>();
        structure.survey.items().forEach(item -> names.add(Variables.easiness(item)));
        factors.forEach(factor -> factor.items().forEach(item -> names.add(Variables.loading(item, factor.name()))));
        structure.model.spatialFactors().forEach(factor -> names.add(Variables.fieldSd(factor.name())));
        structure.model.spatialFactors().forEach(factor -> names.add(Variables.range(factor.name())));
        for (int k = 0; k < factors.size(); k++) {
            for (int l = k + 1; l < factors.size(); l++) {
                names.add(Variables.correlation(
                        factors.get(k).name(), factors.get(l).name()));
            }
        }
        return names;
    }

    double[] record(State state) {
        double[] multiplier = new double[structure.factors];
        for (int k = 0; k < structure.factors; k++) {
            multiplier[k] = orientation.sign(state, k) / (structure.model.standardize() ? state.factorSd(k) : 1);
            state.scores(k, work);
            Vectors.scale(work, multiplier[k]);
            scores[k].add(work);
        }
        int fieldCount = structure.spatial.length;
        double[] sd = new double[fieldCount];
        Arrays.setAll(sd, g -> Math.exp(state.logSd[g]) * Math.abs(multiplier[structure.spatial[g].factor()]));
        for (int g = 0; g < fieldCount; g++) {
            System.arraycopy(state.field[g], 0, work, 0, state.field[g].length);
            Vectors.scale(work, multiplier[structure.spatial[g].factor()]);
            fieldMoments[g].add(work);
        }
        fields.offer(() -> IntStream.range(0, fieldCount)
                .mapToObj(g -> FieldDraw.of(
                        iteration,
                        sd[g],
                        Math.exp(state.logRange[g]),
                        state.field[g],
                        multiplier[structure.spatial[g].factor()]))
                .toList());
        iteration++;

        DoubleStream.Builder values = DoubleStream.builder();
        Arrays.stream(state.easiness).forEach(values);
        for (int l = 0; l < state.loadings.length; l++) {
            values.add(state.loadings[l] / multiplier[structure.loadings[l].factor()]);
        }
        Arrays.stream(sd).forEach(values);
        Arrays.stream(state.logRange).map(Math::exp).forEach(values);
        CorrelationFactor correlation = new CorrelationFactor(structure.factors, state.correlation);
        for (int k = 0; k < structure.factors; k++) {
            for (int l = k + 1; l < structure.factors; l++) {
                values.add(Math.signum(multiplier[k] * multiplier[l]) * correlation.correlation(k, l));
            }
        }
        return values.build().toArray();
    }
}
