package org.latentmap.internal.diagnostics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;

/**
 * Rank-normalised split R-hat and effective sample sizes, after Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021),
 * Bayesian Analysis 16:667. Draws come by chain, then iteration. Constant, non-finite or too few draws give NaN.
 */
public final class Convergence {
    private Convergence() {}

    /** The larger of the R-hats for location and for spread. */
    public static double rhat(double[][] chains) {
        double median = Vectors.quantile(Vectors.sorted(pool(chains)), 0.5);
        double[][] folded = map(chains, value -> Math.abs(value - median));
        return usable(chains)
                ? Math.max(basicRhat(normalScores(split(chains))), basicRhat(normalScores(split(folded))))
                : Double.NaN;
    }

    public static double essBulk(double[][] chains) {
        return usable(chains) ? basicEss(normalScores(split(chains))) : Double.NaN;
    }

    /** The smaller of the effective sample sizes of the 5% and 95% quantiles. */
    public static double essTail(double[][] chains) {
        double[] sorted = Vectors.sorted(pool(chains));
        double smallest = usable(chains) ? Double.POSITIVE_INFINITY : Double.NaN;
        for (double probability : new double[] {0.05, 0.95}) {
            double quantile = Vectors.quantile(sorted, probability);
            smallest = Math.min(smallest, basicEss(split(map(chains, value -> value <= quantile ? 1 : 0))));
        }
        return smallest;
    }

    static double[] pool(double[][] chains) {
        int length = chains[0].length;
        double[] pooled = new double[chains.length * length];
        for (int chain = 0; chain < chains.length; chain++) {
            System.arraycopy(chains[chain], 0, pooled, chain * length, length);
        }
        return pooled;
    }

    private static boolean usable(double[][] chains) {
        boolean varies = false;
        for (double[] chain : chains) {
            for (double value : chain) {
                if (!Double.isFinite(value)) {
                    return false;
                }
                varies |= value != chains[0][0];
            }
        }
        return varies && chains[0].length >= 3;
    }

    private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
        double[][] mapped = new double[chains.length][chains[0].length];
        for (int chain = 0; chain < chains.length; chain++) {
            for (int i = 0; i < mapped[chain].length; i++) {
                mapped[chain][i] = function.applyAsDouble(chains[chain][i]);
            }
        }
        return mapped;
    }

    /** Halves each chain. The middle draw of an odd length is left out. */
    private static double[][] split(double[][] chains) {
        int length = chains[0].length;
        double[][] halves = new double[2 * chains.length][];
        for (int chain = 0; chain < chains.length; chain++) {
            halves[2 * chain] = Arrays.copyOfRange(chains[chain], 0, length / 2);
            halves[2 * chain + 1] = Arrays.copyOfRange(chains[chain], length - length / 2, length);
        }
        return halves;
    }

    /** Blom's scores of the pooled ranks, with ties sharing their mean rank. */
    private static double[][] normalScores(double[][] chains) {
        double[] sorted = Vectors.sorted(pool(chains));
        double[] scores = new double[sorted.length];
        int first = 0;
        while (first < sorted.length) {
            int end = first + 1;
            while (end < sorted.length && sorted[end] == sorted[first]) {
                end++;
            }
            double rank = (first + 1 + end) / 2.0;
            Arrays.fill(scores, first, end, StandardNormal.quantile((rank - 0.375) / (sorted.length + 0.25)));
            first = end;
        }
        return map(chains, value -> scores[Arrays.binarySearch(sorted, value)]);
    }

    private static double withinVariance(double[][] chains) {
        return Vectors.mean(Arrays.stream(chains).mapToDouble(Vectors::variance).toArray());
    }

    /** The paper's equation 3. */
    private static double totalVariance(double[][] chains) {
        int length = chains[0].length;
        return withinVariance(chains) * (length - 1) / length
                + Vectors.variance(
                        Arrays.stream(chains).mapToDouble(Vectors::mean).toArray());
    }

    private static double basicRhat(double[][] chains) {
        return Math.sqrt(totalVariance(chains) / withinVariance(chains));
    }

    /** Sums the autocorrelations in pairs for as long as the pairs stay positive, never letting them rise (Geyer). */
    private static double basicEss(double[][] chains) {
        if (!usable(chains)) {
            return Double.NaN;
        }
        int length = chains[0].length;
        double[] rho = new double[length];
        for (double[] chain : chains) {
            Vectors.addScaled(rho, 1.0 / chains.length, Autocovariance.of(chain));
        }
        double within = withinVariance(chains);
        double total = totalVariance(chains);
        Arrays.setAll(rho, lag -> lag == 0 ? 1 : 1 - (within - rho[lag]) / total);

        double sum = 0;
        double ceiling = Double.POSITIVE_INFINITY;
        int lag = 0;
        for (; lag < length - 5 && rho[lag] + rho[lag + 1] > 0; lag += 2) {
            ceiling = Math.min(ceiling, rho[lag] + rho[lag + 1]);
            sum += ceiling;
        }
        // One more even lag lowers the estimate's variance for antithetic chains.
        double last = rho[lag] > 0 || rho[lag] + rho[lag + 1] >= 0 ? rho[lag] : 0;
        double draws = (double) chains.length * length;
        double autocorrelationTime = lag == 0 ? 2 : 2 * sum - 1 + last;
        return draws / Math.max(autocorrelationTime, 1 / Math.log10(draws));
    }
}
