package org.latentmap.internal.index;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.areal.Dissection;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.areal.SparseFactor;
import org.latentmap.internal.field.FieldDraw;
import org.latentmap.internal.field.FieldPosterior;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Kriger;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.Preparation;
import org.latentmap.internal.sampler.RecordingSampler;
import org.latentmap.internal.sampler.Sample;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/**
 * A fitted index, and what follows from it.
 *
 * @param data as the model saw them, which for some is aggregated
 */
public record IndexFit(IndexData data, IndexModel model, Sample sample) {
    /** The CAR variances of at most so many tracts of a city stand for all in the variance shares. */
    private static final int TRACTS_PER_CITY = 100;

    /** The draws per chain at which convergence is first judged. */
    private static final int FIRST_CHECK = 400;

    public static IndexFit fit(
            IndexData tracts, IndexModel model, SamplerSettings settings, Checkpoints checkpoints, Monitor monitor) {
        IndexData data = model.aggregates() ? tracts.aggregated() : tracts;
        RecordingSampler sampler = new RecordingSampler(
                IndexLayout.of(data, model),
                FIRST_CHECK,
                Preparation.NONE,
                (chain, random) -> new IndexChain(data, model, random),
                settings);
        return new IndexFit(data, model, sampler.run(checkpoints, monitor));
    }

    static SparseFactor car(IndexData data, Graph graph, int[] members) {
        Graph own = graph.among(members);
        return new SparseFactor(
                own,
                Dissection.order(
                        own,
                        Arrays.stream(members).mapToObj(data.centres()::get).toList()));
    }

    public IndexLayout layout() {
        return IndexLayout.of(data, model);
    }

    /**
     * The paper's Table 3, by city: the share of each indicator's variance that the index explains (its equation 2.2), then
     * the share of the index's that the city and CAR effects explain (one minus equation 2.4). Both are means over tracts.
     */
    public double[][] varianceShares() {
        IndexLayout at = layout();
        int[][] members = data.members();
        Graph graph = data.graph();
        List<float[]> states = sample.thinned(400).kept();
        double[][] shares = new double[members.length][at.indicators() + 1];
        for (int city = 0; city < members.length; city++) {
            double[] carVariances = carVariances(graph, members[city]);
            for (float[] state : states) {
                for (double carVariance : carVariances) {
                    double structured =
                            Math.pow(state[IndexLayout.FIELD_SD], 2) + Math.pow(state[at.carSd(city)], 2) * carVariance;
                    double total = structured + Math.pow(state[at.noiseSd(city)], 2);
                    for (int k = 0; k < at.indicators(); k++) {
                        shares[city][k] +=
                                1 / (1 + Math.pow(state[at.residualSd(k)] / state[at.loading(k)], 2) / total);
                    }
                    shares[city][at.indicators()] += structured / total;
                }
            }
            Vectors.scale(shares[city], 1.0 / states.size() / carVariances.length);
        }
        return shares;
    }

    private double[] carVariances(Graph graph, int[] members) {
        SparseFactor factor = car(data, graph, members).factor(1, model.phi(), model.phi());
        return Arrays.stream(Vectors.spaced(members.length, TRACTS_PER_CITY))
                .mapToDouble(tract -> {
                    double[] unit = new double[members.length];
                    unit[tract] = 1;
                    double[] half = factor.forward(unit);
                    return Vectors.dot(half, half);
                })
                .toArray();
    }

    /** Of the effect that a city would have at any place, for a model with a field. Its 0 is the mean of all tracts. */
    public Predictor cityEffect(Threshold threshold, int maxDraws) {
        IndexLayout at = layout();
        Sample thinned = sample.thinned(maxDraws);
        List<Position> centres = data.cityCentres();
        Places places = Places.distinct(centres);
        int[] cityAt = places.positions().stream().mapToInt(centres::indexOf).toArray();
        List<FieldDraw> draws = thinned.kept().stream()
                .map(state -> new FieldDraw(
                        state[IndexLayout.FIELD_SD],
                        state[IndexLayout.RANGE],
                        Vectors.toFloats(Arrays.stream(cityAt)
                                .mapToDouble(city -> state[at.cityEffect(city)] + state[IndexLayout.CENTRE])
                                .toArray())))
                .toList();
        return new Predictor(
                new Kriger(new FieldPosterior(places, List.of(Kernel.MATERN1), List.of(draws))),
                threshold,
                List.of(Quantity.field(
                        0,
                        1,
                        thinned.each(state -> -state[IndexLayout.CENTRE]),
                        new double[thinned.kept().size()])));
    }
}
