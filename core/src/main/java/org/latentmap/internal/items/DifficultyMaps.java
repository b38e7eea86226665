package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.FieldSource;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.space.KdTree;
import org.latentmap.internal.space.Position;

/**
 * What a fit's maps are made from, draw by draw. There is a map for each of {@link ItemsFit#mappedSteps}. It shows the
 * difficulty of an item of the average group, without its nugget: an offset plus a field. Immutable and thread-safe.
 */
final class DifficultyMaps {
    private final ItemsLayout layout;
    private final List<ItemsLayout.State> states;
    private final List<int[]> steps;

    /** By map, draw and item. */
    private final double[][][] spatialParts;

    DifficultyMaps(ItemsFit fit, int maxDraws) {
        layout = fit.layout();
        states = fit.states(maxDraws);
        steps = fit.mappedSteps();
        spatialParts = steps.stream()
                .map(own ->
                        states.stream().map(state -> spatialPart(state, own)).toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    private double[] spatialPart(ItemsLayout.State state, int[] own) {
        double[] part = new double[layout.answers().items().size()];
        Arrays.setAll(
                part,
                j -> state.groupEffects().length == 0
                        ? 0
                        : -state.groupEffects()[layout.model().groupOf()[j]]);
        for (int step : own) {
            Vectors.addScaled(part, 1.0 / own.length, state.traits().difficulties()[step]);
            Vectors.shift(part, -state.means()[step] / own.length);
        }
        return part;
    }

    /** By draw, then item: its difficulty less the category's mean and its group's effect. The nugget is part of it. */
    double[][] spatialParts(int map) {
        return spatialParts[map];
    }

    /** By draw: the mean difficulty of the map's categories, plus the mean of the groups' effects. */
    double[] offsets(int map) {
        return states.stream()
                .mapToDouble(state -> Vectors.mean(Vectors.select(state.means(), steps.get(map)))
                        + Arrays.stream(state.groupEffects()).average().orElse(0))
                .toArray();
    }

    /** A map averages the independent fields of its categories, so its sd is this share of theirs. */
    double sdShare() {
        return 1 / Math.sqrt(steps.get(0).length);
    }

    /** Empty for a CAR model. */
    Optional<DifficultyKriger> kriger() {
        return Optional.ofNullable(layout.model().kernel())
                .map(kernel -> new DifficultyKriger(
                        layout.space(),
                        kernel,
                        states.stream().map(ItemsLayout.State::spatial).toList(),
                        spatialParts,
                        sdShare()));
    }

    /** A CAR model says nothing between its items, so each target takes the value of the nearest. */
    int[] nearestItems(List<Position> targets) {
        List<Position> items = layout.space().positions();
        KdTree tree = new KdTree(items);
        return targets.stream()
                .mapToInt(target -> tree.nearest(target, 1, items.size())[0])
                .toArray();
    }

    /** Predicts each map one point at a time. */
    Predictor predictor(Threshold threshold) {
        List<Quantity> quantities = IntStream.range(0, steps.size())
                .mapToObj(map -> Quantity.field(
                        map, steps.size(), offsets(map), ItemsFit.averageDifficulties(states, steps.get(map))))
                .toList();
        FieldSource source = kriger().map(FieldSource.class::cast).orElse(this::visitNearestItems);
        return new Predictor(source, threshold, quantities);
    }

    private void visitNearestItems(List<Position> targets, FieldSource.Visitor visitor) {
        double[][] means = new double[steps.size()][states.size()];
        double[][] sds = new double[steps.size()][states.size()];
        int[] nearest = nearestItems(targets);
        for (int target = 0; target < nearest.length; target++) {
            for (int map = 0; map < means.length; map++) {
                for (int draw = 0; draw < states.size(); draw++) {
                    means[map][draw] = spatialParts[map][draw][nearest[target]];
                }
            }
            visitor.visit(target, means, sds);
        }
    }
}
