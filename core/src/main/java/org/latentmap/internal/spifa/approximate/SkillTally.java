package org.latentmap.internal.spifa.approximate;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Item;

/**
 * The log scores of one model's predictions of held-out answers, beside those of the {@link Baseline}.
 *
 * <p>A discrete item's skill is the share of the baseline's log loss that the model removes. A density's log loss has no
 * natural zero, so a continuous item's skill is the share of the variance that the model removes: 1 - exp(-2 g), where g is
 * the mean gain in log score. The skill over several items weights each by its baseline's loss, in which a continuous answer
 * counts 1/2. Threads may add at once, to different clusters.
 */
final class SkillTally {
    private static final double CONTINUOUS_LOSS = 0.5;

    private final List<Item> items;

    /** By item, then cluster. */
    private final double[][] gains;

    private final double[][] losses;
    private final int[][] counts;

    SkillTally(List<Item> items, int clusters) {
        this.items = items;
        gains = Matrices.zeros(items.size(), clusters);
        losses = Matrices.zeros(items.size(), clusters);
        counts = new int[items.size()][clusters];
    }

    /** Adds one answer's log densities. */
    void add(int item, int cluster, double baseline, double modelled) {
        gains[item][cluster] += modelled - baseline;
        losses[item][cluster] -= baseline;
        counts[item][cluster]++;
    }

    int answers(int[] chosen) {
        return Arrays.stream(chosen)
                .map(item -> Arrays.stream(counts[item]).sum())
                .sum();
    }

    /** Each of these clusters' part of the skill over these items. The parts add up to the skill. */
    double[] parts(int[] chosen, int[] clusters) {
        double[] parts = new double[clusters.length];
        double loss = 0;
        for (int item : chosen) {
            int answers = answers(new int[] {item});
            boolean discrete = items.get(item).likelihood().label(0).isPresent();
            double twiceGain = answers == 0 ? 0 : 2 * Vectors.sum(gains[item]) / answers;
            double scale = discrete || twiceGain == 0 ? 1 : -Math.expm1(-twiceGain) / twiceGain;
            Vectors.addScaled(parts, scale, Vectors.select(gains[item], clusters));
            loss += discrete ? Vectors.sum(losses[item]) : CONTINUOUS_LOSS * answers;
        }
        Vectors.scale(parts, loss > 0 ? 1 / loss : 0);
        return parts;
    }
}
