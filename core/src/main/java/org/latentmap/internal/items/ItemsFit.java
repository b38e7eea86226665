package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.FieldSource;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.Preparation;
import org.latentmap.internal.sampler.RecordingSampler;
import org.latentmap.internal.sampler.Sample;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.KdTree;
import org.latentmap.internal.space.Position;

/** A fitted model of located items. */
public record ItemsFit(ItemsLayout layout, Sample sample) {
    /** The draws per chain at which convergence is first judged. */
    private static final int FIRST_CHECK = 500;

    public static ItemsFit fit(
            Answers answers, ItemSpace space, ItemsModel model, SamplerSettings settings, Monitor monitor) {
        return fit(answers, space, model, settings, Checkpoints.NONE, monitor);
    }

    public static ItemsFit fit(
            Answers answers,
            ItemSpace space,
            ItemsModel model,
            SamplerSettings settings,
            Checkpoints checkpoints,
            Monitor monitor) {
        return fit(
                ItemsLayout.of(answers, space, model),
                () -> SpatialPrior.of(space, model),
                settings,
                checkpoints,
                monitor);
    }

    /** Each chain asks for a spatial prior of its own. */
    static ItemsFit fit(
            ItemsLayout layout,
            Supplier<SpatialPrior> priors,
            SamplerSettings settings,
            Checkpoints checkpoints,
            Monitor monitor) {
        Tallies tallies = Tallies.of(layout.answers());
        RecordingSampler sampler = new RecordingSampler(
                layout,
                FIRST_CHECK,
                Preparation.NONE,
                random -> new ItemsChain(layout, tallies, priors.get(), settings.warmup(), random),
                settings);
        return new ItemsFit(layout, sampler.run(checkpoints, monitor));
    }

    /** So many of the kept draws at most. */
    public List<ItemsLayout.State> states(int most) {
        return sample.thinned(most).kept().stream().map(layout::read).toList();
    }

    /** The categories, less one, that each map averages over: all for ordered answers, and else one map for each. */
    public List<int[]> mappedSteps() {
        int steps = layout.answers().steps();
        return layout.answers().ordered()
                ? List.of(IntStream.range(0, steps).toArray())
                : IntStream.range(0, steps).mapToObj(step -> new int[] {step}).toList();
    }

    /** Of the difficulty of an item of the average group, without its nugget; a quantity for each of {@link #mappedSteps}. */
    public Predictor difficulty(Threshold threshold, int maxDraws) {
        List<ItemsLayout.State> states = states(maxDraws);
        List<int[]> maps = mappedSteps();
        double[][][] spatialParts = maps.stream()
                .map(steps ->
                        states.stream().map(state -> spatialPart(state, steps)).toArray(double[][]::new))
                .toArray(double[][][]::new);
        List<Quantity> quantities = IntStream.range(0, maps.size())
                .mapToObj(map -> Quantity.field(
                        map,
                        maps.size(),
                        states.stream()
                                .mapToDouble(state -> Vectors.mean(Vectors.select(state.means(), maps.get(map)))
                                        + Arrays.stream(state.groupEffects())
                                                .average()
                                                .orElse(0))
                                .toArray(),
                        averageDifficulties(states, maps.get(map))))
                .toList();
        Kernel kernel = layout.model().kernel();
        FieldSource source = kernel == null
                ? nearestItem(spatialParts)
                : new DifficultyKriger(
                        layout.space(),
                        kernel,
                        states.stream().map(ItemsLayout.State::spatial).toList(),
                        spatialParts,
                        1 / Math.sqrt(maps.get(0).length));
        return new Predictor(source, threshold, quantities);
    }

    /** In each draw, the mean difficulty over all items and these categories, less one. */
    public static double[] averageDifficulties(List<ItemsLayout.State> states, int[] steps) {
        return states.stream()
                .mapToDouble(state -> Arrays.stream(steps)
                        .mapToDouble(step -> Vectors.mean(state.traits().difficulties()[step]))
                        .average()
                        .orElseThrow())
                .toArray();
    }

    private double[] spatialPart(ItemsLayout.State state, int[] steps) {
        double[] part = new double[layout.answers().items().size()];
        Arrays.setAll(
                part,
                j -> state.groupEffects().length == 0
                        ? 0
                        : -state.groupEffects()[layout.model().groupOf()[j]]);
        for (int step : steps) {
            Vectors.addScaled(part, 1.0 / steps.length, state.traits().difficulties()[step]);
            Vectors.shift(part, -state.means()[step] / steps.length);
        }
        return part;
    }

    /** A CAR says nothing between its sites, so a point takes the value of its Voronoi cell. */
    private FieldSource nearestItem(double[][][] parts) {
        List<Position> positions = layout.space().positions();
        KdTree tree = new KdTree(positions);
        return (targets, visitor) -> {
            double[][] means = new double[parts.length][parts[0].length];
            double[][] none = new double[parts.length][parts[0].length];
            for (int target = 0; target < targets.size(); target++) {
                int item = tree.nearest(targets.get(target), 1, positions.size())[0];
                IntStream.range(0, parts.length).forEach(map -> Arrays.setAll(means[map], d -> parts[map][d][item]));
                visitor.visit(target, means, none);
            }
        };
    }
}
