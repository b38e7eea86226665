package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.Checkpoints;
import org.latentmap.internal.sampler.Preparation;
import org.latentmap.internal.sampler.RecordingSampler;
import org.latentmap.internal.sampler.Sample;
import org.latentmap.internal.sampler.SamplerSettings;

/** A fitted model of located items. */
public record ItemsFit(ItemsLayout layout, Sample sample) {
    /** The draws per chain at which convergence is first judged. */
    private static final int FIRST_CHECK = 500;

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
                (chain, random) -> new ItemsChain(layout, tallies, priors.get(), settings.warmup(), random),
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
        return new DifficultyMaps(this, maxDraws).predictor(threshold);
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
}
