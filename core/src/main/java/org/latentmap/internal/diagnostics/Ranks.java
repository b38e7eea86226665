package org.latentmap.internal.diagnostics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;

/** One variable's draws in order, from which come both their quantiles and their normal scores. */
final class Ranks {
    private static final int RADIX_BITS = 11;

    /** The scores of ranks with no ties, for the number of draws last seen. All variables of a fit share them. */
    private static volatile double[] usualScores = {};

    final double[] sorted;
    /** Each sorted draw's index among the chains end to end. */
    private final int[] order;

    private final int chains;
    private final int length;

    Ranks(double[][] draws) {
        chains = draws.length;
        length = draws[0].length;
        double[] pooled = Convergence.pool(draws);
        order = roughOrder(pooled);
        sorted = Vectors.select(pooled, order);
        for (int i = 1; i < sorted.length; i++) {
            for (int j = i; j > 0 && sorted[j - 1] > sorted[j]; j--) {
                int index = order[j];
                order[j] = order[j - 1];
                order[j - 1] = index;
                sorted[j] = sorted[j - 1];
                sorted[j - 1] = pooled[index];
            }
        }
    }

    /** A radix sort at float precision, which is several times as fast as a comparison sort of indices. */
    private static int[] roughOrder(double[] values) {
        long[] keyed = new long[values.length];
        double origin = Double.isFinite(values[0]) ? values[0] : 0;
        for (int i = 0; i < values.length; i++) {
            int bits = Float.floatToIntBits((float) (values[i] - origin));
            keyed[i] = (long) (bits ^ ((bits >> 31) | Integer.MIN_VALUE)) << 32 | i;
        }
        long[] spare = new long[values.length];
        for (int shift = 32; shift < 64; shift += RADIX_BITS) {
            int[] starts = new int[(1 << RADIX_BITS) + 1];
            int mask = (1 << RADIX_BITS) - 1;
            for (long key : keyed) {
                starts[((int) (key >>> shift) & mask) + 1]++;
            }
            for (int digit = 1; digit < starts.length; digit++) {
                starts[digit] += starts[digit - 1];
            }
            for (long key : keyed) {
                spare[starts[(int) (key >>> shift) & mask]++] = key;
            }
            long[] done = spare;
            spare = keyed;
            keyed = done;
        }
        return Arrays.stream(keyed).mapToInt(key -> (int) key).toArray();
    }

    /** The normal scores of the draws' ranks, by half chain. */
    double[][] normalScores() {
        return scores(order, sorted);
    }

    /**
     * The normal scores of the draws' distances from the median. Those need no sorting of their own: they increase
     * outwards from the median on either side.
     */
    double[][] foldedScores() {
        double median = Vectors.quantile(sorted, 0.5);
        int[] indices = new int[sorted.length];
        double[] distances = new double[sorted.length];
        int above = sorted.length / 2;
        int below = above - 1;
        for (int i = 0; i < sorted.length; i++) {
            int next = below < 0 || (above < sorted.length && sorted[above] - median <= median - sorted[below])
                    ? above++
                    : below--;
            indices[i] = order[next];
            distances[i] = Math.abs(sorted[next] - median);
        }
        return scores(indices, distances);
    }

    /**
     * Blom's normal scores, with ties sharing their mean rank. The middle draw of a chain of odd length is left out.
     */
    private double[][] scores(int[] indices, double[] values) {
        int half = length / 2;
        int[] kept = IntStream.range(0, indices.length)
                .filter(i -> length % 2 == 0 || indices[i] % length != half)
                .toArray();
        double[] usual = usualScores;
        if (usual.length != kept.length) {
            usual = IntStream.rangeClosed(1, kept.length)
                    .mapToDouble(rank -> score(rank, kept.length))
                    .toArray();
            usualScores = usual;
        }
        double[][] scores = new double[2 * chains][half];
        int first = 0;
        while (first < kept.length) {
            int end = first + 1;
            while (end < kept.length && values[kept[end]] == values[kept[first]]) {
                end++;
            }
            double score = end == first + 1 ? usual[first] : score((first + 1 + end) / 2.0, kept.length);
            for (int i = first; i < end; i++) {
                int iteration = indices[kept[i]] % length;
                scores[2 * (indices[kept[i]] / length) + (iteration < half ? 0 : 1)][
                        iteration < half ? iteration : iteration - (length - half)] = score;
            }
            first = end;
        }
        return scores;
    }

    private static double score(double rank, int count) {
        return StandardNormal.quantile((rank - 0.375) / (count + 0.25));
    }
}
