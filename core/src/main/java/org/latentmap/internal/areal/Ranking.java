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
 * One unit's place among all, over the draws. Rank 1 lies furthest beyond the threshold.
 *
 * @param scaled its value from 0 for the lowest unit of a draw to 1 for the highest
 * @param amongWorst the probability that its rank is at most the number asked for
 */
public record Ranking(Estimate value, Estimate scaled, double exceedance, Estimate rank, double amongWorst) {
    /** Of the units at {@code count} entries of each snapshot from {@code first}. */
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
