package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.latentmap.internal.decision.JointDraws;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Targets;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;

/**
 * Draws a map of difficulty at many points at once, with the dependence between them. At each point the draws follow the
 * posterior that {@link ItemsFit#difficulty} summarises. A seed gives the same draws on any number of threads. Thread-safe.
 */
public final class DifficultyDraws {
    /** The sd of a new item where the model gives it none, since callers divide by it. */
    private static final double SMALLEST_SD = 1e-6;

    private final DifficultyMaps maps;
    private final Targets targets;
    private final long seed;

    /** Empty for a CAR model. */
    private final Optional<ConditionalSimulation> simulation;

    /** For the draws of {@code fit.states(maxDraws)}, in that order. */
    public DifficultyDraws(ItemsFit fit, int maxDraws, Targets targets, long seed) {
        this.targets = targets;
        this.seed = seed;
        maps = new DifficultyMaps(fit, maxDraws);
        simulation = maps.kriger()
                .map(kriger -> new ConditionalSimulation(fit.layout().space(), kriger, targets.positions()));
    }

    /** Visits every draw of one map, which is an index into {@link ItemsFit#mappedSteps}. */
    public void visit(int map, int threads, Monitor monitor, JointDraws.Visitor visitor) {
        double[] offsets = maps.offsets(map);
        double[][] parts = maps.spatialParts(map);
        JointDraws.Visitor withOffset = (draw, values) -> {
            Vectors.shift(values, offsets[draw]);
            visitor.visit(draw, values);
        };
        try (Workers workers = new Workers(threads)) {
            if (simulation.isPresent()) {
                long mapSeed =
                        new SplittableRandom(seed).longs().skip(map).findFirst().orElseThrow();
                simulation.get().visit(parts, maps.sdShare(), mapSeed, workers, monitor, withOffset);
            } else {
                int[] nearest = maps.nearestItems(targets.positions());
                workers.run(
                        parts.length,
                        draw -> withOffset.visit(draw, Vectors.select(parts[draw], nearest)),
                        done -> monitor.progress(JointDraws.TASK, (double) done / parts.length));
            }
        }
    }

    /**
     * By draw: the sd of a new item's own difficulty about the map's value at its place. It comes of the nugget, averaged
     * over the map's categories, and of the spread of the groups' effects, with each group as likely as another. Never 0.
     */
    public static double[] itemSd(ItemsFit fit, int maxDraws, int map) {
        int categories = fit.mappedSteps().get(map).length;
        boolean hasNugget = fit.layout().model().kernel() != null;
        return fit.states(maxDraws).stream()
                .mapToDouble(state -> (hasNugget ? Math.exp(2 * state.spatial()[1]) / categories : 0)
                        + varianceAmong(state.groupEffects()))
                .map(variance -> Math.max(SMALLEST_SD, Math.sqrt(variance)))
                .toArray();
    }

    private static double varianceAmong(double[] effects) {
        double mean = Arrays.stream(effects).average().orElse(0);
        return Arrays.stream(effects)
                .map(effect -> (effect - mean) * (effect - mean))
                .average()
                .orElse(0);
    }
}
