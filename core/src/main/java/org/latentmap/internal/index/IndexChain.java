package org.latentmap.internal.index;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.RecordingChain;
import org.latentmap.internal.sampler.StateCodec;

/** One chain of the index model: blocked Gibbs, with each level's scales drawn before the effects that they govern. */
final class IndexChain implements RecordingChain {
    private final IndexData data;
    private final IndexModel model;
    private final RandomGenerator random;
    private final IndexState state;
    private final List<TractStep> tracts;
    private final CityStep cities;

    IndexChain(IndexData data, IndexModel model, RandomGenerator random) {
        this.data = data;
        this.model = model;
        this.random = random;
        state = new IndexState(data, model, random);
        cities = new CityStep(data, model, state, random);
        int[][] members = data.members();
        Graph graph = data.graph();
        tracts = IntStream.range(0, model.aggregates() ? 0 : members.length)
                .mapToObj(city -> new TractStep(city, members[city], data, model, graph))
                .toList();
    }

    @Override
    public void warmUp() {
        advance(true);
    }

    @Override
    public double[] draw() {
        advance(false);
        return IndexLayout.of(data, model).reported(centred());
    }

    private void advance(boolean adapting) {
        IndexState.Evidence evidence = state.evidence();
        boolean several = data.cities().size() > 1;
        tracts.forEach(step -> step.drawScales(state, evidence, adapting, random));
        if (several) {
            cities.update(state, evidence, adapting, random);
        }
        tracts.forEach(step -> step.drawIndex(state, evidence, random));
        if (model.aggregates()) {
            System.arraycopy(state.cityEffects, 0, state.index, 0, state.index.length);
        }
        double variance = state.tractVariance(0);
        IndicatorSteps.shift(
                state,
                several
                        ? cities.shiftTerms(state)
                        : new double[] {state.index.length / variance, -Vectors.sum(state.index) / variance},
                random);
        for (int k = 0; k < state.loadings.length; k++) {
            IndicatorSteps.regress(state, k, data.values()[k], random);
        }
        IndicatorSteps.rescale(state, random);
    }

    @Override
    public float[] snapshot() {
        return Vectors.toFloats(centred());
    }

    @Override
    public double logDensity() {
        double sum = 0;
        for (int k = 0; k < state.loadings.length; k++) {
            double sd = state.residualSds[k];
            double logSd = Math.log(sd);
            for (int tract = 0; tract < state.index.length; tract++) {
                double z =
                        (data.values()[k][tract] - state.intercepts[k] - state.loadings[k] * state.index[tract]) / sd;
                sum -= Double.isNaN(z) ? 0 : state.weights[k][tract] * (logSd + z * z / 2);
            }
        }
        return sum;
    }

    /** The state as {@link IndexLayout} has it. */
    private double[] centred() {
        IndexLayout at = IndexLayout.of(data, model);
        double centre = Vectors.mean(state.index);
        double[] out = new double[at.size()];
        for (int k = 0; k < state.loadings.length; k++) {
            out[at.intercept(k)] = state.intercepts[k] + state.loadings[k] * centre;
            out[at.loading(k)] = state.loadings[k];
            out[at.residualSd(k)] = state.residualSds[k];
        }
        out[IndexLayout.CENTRE] = centre;
        for (int i = 0; i < state.logField.length; i++) {
            out[IndexLayout.FIELD_SD + i] = Math.exp(state.logField[i]);
        }
        for (int city = 0; city < state.cityEffects.length; city++) {
            out[at.cityEffect(city)] = state.cityEffects[city] - centre;
            double[] logSds = state.cityLogSds[city];
            out[at.noiseSd(city)] = logSds.length > 0 ? Math.exp(logSds[0]) : 0;
            out[at.carSd(city)] = logSds.length > 1 ? Math.exp(logSds[1]) : 0;
        }
        for (int tract = 0; tract < state.index.length; tract++) {
            out[at.index(tract)] = state.index[tract] - centre;
        }
        return out;
    }

    @Override
    public void persist(StateCodec codec) {
        state.persist(codec);
        cities.persist(codec);
        tracts.forEach(step -> step.persist(codec));
    }
}
