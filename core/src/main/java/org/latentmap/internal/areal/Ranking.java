package org.latentmap.internal.areal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.diagnostics.Estimate;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.sampler.Sample;

/**
 * The posterior of one area's value, and of its rank among all areas. The areas are ranked within each draw, so the
 * rank has an interval of its own.
 *
 * @param scaled the value on a scale on which each draw's lowest area is 0 and its highest is 1
 * @param exceedance the probability that the value lies beyond the threshold
 * @param rank 1 for the highest area, or for the lowest if the threshold is about low values
 * @param amongWorst the probability that the rank is at most the {@code worst} that was asked for
 */
public record Ranking(Estimate value, Estimate scaled, double exceedance, Estimate rank, double amongWorst) {
    /**
     * Ranks the {@code count} areas whose values lie side by side in each kept draw, from the entry {@code first} on.
     */
    public static List<Ranking> of(Sample sample, int first, int count, Threshold threshold, int worst) {
        List<float[]> sorted = new ArrayList<>();
        for (float[] state : sample.kept()) {
            float[] own = Arrays.copyOfRange(state, first, first + count);
            Arrays.sort(own);
            sorted.add(own);
        }
        return IntStream.range(0, count)
                .mapToObj(unit -> {
                    Workers.stopIfCancelled();
                    double[] values = sample.column(first + unit);
                    double[] scaled = new double[values.length];
                    double[] ranks = new double[values.length];
                    for (int d = 0; d < values.length; d++) {
                        float[] all = sorted.get(d);
                        int below = Arrays.binarySearch(all, (float) values[d]);
                        ranks[d] = threshold.below() ? below + 1 : count - below;
                        scaled[d] = (values[d] - all[0]) / (all[count - 1] - all[0]);
                    }
                    return new Ranking(
                            Estimate.of(values),
                            Estimate.of(scaled),
                            threshold.share(values),
                            Estimate.of(ranks),
                            (double) Arrays.stream(ranks)
                                            .filter(rank -> rank <= worst)
                                            .count()
                                    / ranks.length);
                })
                .toList();
    }
}
