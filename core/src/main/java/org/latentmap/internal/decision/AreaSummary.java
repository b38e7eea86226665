package org.latentmap.internal.decision;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.latentmap.internal.diagnostics.Estimate;
import org.latentmap.internal.numeric.Phi;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Threshold;

/**
 * The posterior of one mapped quantity, such as a factor or the difficulty of items, in one area.
 *
 * @param level the quantity's weighted mean over the area
 * @param exceedance the probability that this level lies beyond the threshold
 * @param share the share of the area's individuals, such as households or items, whose own value lies beyond it
 * @param rank among the areas, where 1 is the area whose level lies furthest beyond it
 */
public record AreaSummary(Estimate level, double exceedance, Estimate share, Estimate rank) {

    /**
     * Summarises every area from joint draws at points that stand for them.
     *
     * @param draws shows every draw to the visitor that it is given
     * @param areaOf each point's area. The areas are numbered from 0, and each must have some weight.
     * @param weights each point's weight within its area, on any scale
     * @param spread by draw: the sd of an individual's own value, which is normal about the map's value at its place
     * @param origins by draw: what the threshold is measured from
     */
    public static List<AreaSummary> of(
            Consumer<JointDraws.Visitor> draws,
            int[] areaOf,
            double[] weights,
            double[] spread,
            Threshold threshold,
            double[] origins) {
        int areas = Arrays.stream(areaOf).max().orElseThrow() + 1;
        double[] totals = new double[areas];
        IntStream.range(0, areaOf.length).forEach(point -> totals[areaOf[point]] += weights[point]);
        double[][] levels = new double[areas][spread.length];
        double[][] shares = new double[areas][spread.length];
        double[][] ranks = new double[areas][spread.length];
        draws.accept((draw, values) -> {
            for (int point = 0; point < values.length; point++) {
                double weight = weights[point] / totals[areaOf[point]];
                levels[areaOf[point]][draw] += weight * values[point];
                shares[areaOf[point]][draw] +=
                        weight * Phi.value(threshold.excess(values[point] - origins[draw]) / spread[draw]);
            }
            int[] order = Vectors.order(areas, area -> -threshold.excess(levels[area][draw]));
            IntStream.range(0, areas).forEach(place -> ranks[order[place]][draw] = place + 1);
        });
        return IntStream.range(0, areas)
                .mapToObj(area -> new AreaSummary(
                        Estimate.of(levels[area]),
                        threshold.share(levels[area], origins),
                        Estimate.of(shares[area]),
                        Estimate.of(ranks[area])))
                .toList();
    }
}
