package org.latentmap.internal.decision;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Phi;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.run.Workers;

/**
 * Chooses the places where further surveys would most reduce the doubt about which side of the threshold the map lies on.
 * Doubt is the sum over points and factors of p (1 - p), where p is the exceedance probability.
 *
 * <p>The posterior is taken as normal. Let h be the distance of a point's mean from the threshold, in sds. If new data
 * explain the share r of the point's variance, they are expected to lower its p (1 - p) by
 *
 * <pre>the integral of exp(-h² / (1 + s)) / (2 pi sqrt(1 - s²)) over s from 0 to r.</pre>
 *
 * The choice is greedy: each place is the best one given those before it.
 */
public final class NextSites {
    /**
     * One chosen point.
     *
     * @param doubtRemoved the share of the doubt that this visit and those before it are expected to remove
     */
    public record Site(int point, double doubtRemoved) {}

    /** One factor's posterior at the points, given the visits so far. */
    private static final class Belief {
        final double[][] covariance;
        final double[] startVariance;
        final double[] distanceSquared;
        final double errorVariance;

        Belief(double[][] draws, double errorVariance, Threshold threshold) {
            this.errorVariance = errorVariance;
            int points = draws.length;
            distanceSquared = new double[points];
            for (int i = 0; i < points; i++) {
                double mean = Vectors.mean(draws[i]);
                distanceSquared[i] = Math.pow(threshold.excess(mean), 2) / Vectors.variance(draws[i]);
                Vectors.shift(draws[i], -mean);
                Vectors.scale(draws[i], 1 / Math.sqrt(draws[i].length - 1));
            }
            covariance = Matrices.gram(draws);
            startVariance = IntStream.range(0, points)
                    .mapToDouble(i -> covariance[i][i])
                    .toArray();
        }

        /** The doubt that one more visit, to this site, is expected to remove. */
        double gain(int site) {
            double sum = 0;
            for (int i = 0; i < covariance.length; i++) {
                double before = 1 - covariance[i][i] / startVariance[i];
                double more = covariance[site][i]
                        * covariance[site][i]
                        / (covariance[site][site] + errorVariance)
                        / startVariance[i];
                // Gauss-Legendre quadrature with two points. A visit's error keeps r away from the integrand's pole at
                // 1.
                for (double at : GAUSS_POINTS) {
                    double r = before + at * more;
                    sum += more / 2 * Math.exp(-distanceSquared[i] / (1 + r)) / Math.sqrt(1 - r * r);
                }
            }
            return sum / (2 * Math.PI);
        }

        /** Conditions the covariance on a visit to this site. The result does not depend on what the visit finds. */
        void visit(int site) {
            double[] with = covariance[site].clone();
            for (int i = 0; i < with.length; i++) {
                Vectors.addScaled(covariance[i], -with[i] / (with[site] + errorVariance), with);
            }
        }

        double doubt() {
            return Arrays.stream(distanceSquared)
                    .map(h2 -> Phi.value(Math.sqrt(h2)) * Phi.value(-Math.sqrt(h2)))
                    .sum();
        }
    }

    private static final double[] GAUSS_POINTS = {0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)};

    private NextSites() {}

    /**
     * Chooses up to so many of the points.
     *
     * @param draws by factor, then point, then draw; they are overwritten
     * @param errorVariances by factor: the variance of the error with which one visit measures a place's level
     */
    public static List<Site> choose(List<double[][]> draws, double[] errorVariances, Threshold threshold, int count) {
        List<Belief> beliefs = IntStream.range(0, draws.size())
                .mapToObj(k -> new Belief(draws.get(k), errorVariances[k], threshold))
                .toList();
        double doubt =
                Math.max(1e-12, beliefs.stream().mapToDouble(Belief::doubt).sum());
        int points = draws.get(0).length;
        List<Site> sites = new ArrayList<>();
        BitSet taken = new BitSet();
        double removed = 0;
        while (sites.size() < Math.min(count, points)) {
            Workers.stopIfCancelled();
            double[] gains = new double[points];
            Arrays.setAll(
                    gains,
                    site -> taken.get(site)
                            ? -1
                            : beliefs.stream()
                                    .mapToDouble(belief -> belief.gain(site))
                                    .sum());
            int best = Vectors.order(points, site -> -gains[site])[0];
            beliefs.forEach(belief -> belief.visit(best));
            taken.set(best);
            removed += gains[best];
            sites.add(new Site(best, Math.min(1, removed / doubt)));
        }
        return sites;
    }
}
