package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.NormalInterval;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.survey.Survey;

/**
 * Integrates one household's factors out of its answers' likelihood, for given parameters: importance sampling from the
 * Laplace approximation, at points that match a normal's first three moments. Serves one thread.
 */
public final class HouseholdIntegral {
    private static final int POINTS = 32;
    private static final int MAX_NEWTON_STEPS = 30;

    /** The posterior's tails are longer than its Laplace approximation's, so the points are spread a little wider. */
    private static final double WIDENING = 1.1;

    private final int factors;
    private final Parameters parameters;
    private final ItemResponse[] responses;
    private final double[][] thetas;
    private final double[] weights = new double[POINTS];

    // theta = mean + root u, with u standard normal, and item j's predictor is intercepts[j] + slopes[j]' u.
    private final double[][] root;
    private final double[][] slopes;
    private final double[] intercepts;

    /** For factors with this covariance about a mean. */
    public HouseholdIntegral(List<Item> items, Parameters parameters, double[][] covariance) {
        this.parameters = parameters;
        factors = covariance.length;
        responses = parameters.responses(items);
        DMatrixRMaj lower = new DMatrixRMaj(covariance);
        Matrices.cholesky(lower);
        root = IntStream.range(0, factors)
                .mapToObj(k -> Arrays.copyOfRange(lower.data, k * factors, (k + 1) * factors))
                .toArray(double[][]::new);
        slopes = new double[items.size()][factors];
        for (int j = 0; j < slopes.length; j++) {
            for (int k = 0; k < factors; k++) {
                Vectors.addScaled(slopes[j], parameters.loadings()[j][k], root[k]);
            }
        }
        intercepts = new double[items.size()];
        thetas = new double[POINTS][factors];
    }

    /** A set of points. Each household should have its own, so that their errors cancel in a sum. */
    public static double[][] points(int factors, RandomGenerator random) {
        double[][] axes = new double[factors][POINTS / 2];
        for (int k = 0; k < factors; k++) {
            // One draw from each stratum of the size, in random order and of random sign.
            List<Integer> strata =
                    new ArrayList<>(IntStream.range(0, POINTS / 2).boxed().toList());
            Collections.shuffle(strata, new Random(random.nextLong()));
            Arrays.setAll(
                    axes[k],
                    i -> (random.nextBoolean() ? 1 : -1)
                            * StandardNormal.quantile((strata.get(i) + random.nextDouble(0.01, 1)) / POINTS));
            for (int l = 0; l < k; l++) {
                Vectors.addScaled(axes[k], -Vectors.dot(axes[k], axes[l]) / axes[l].length, axes[l]);
            }
            Vectors.scale(axes[k], Math.sqrt(axes[k].length / Vectors.dot(axes[k], axes[k])));
        }
        double[][] points = new double[POINTS][factors];
        for (int i = 0; i < POINTS; i++) {
            for (int k = 0; k < factors; k++) {
                points[i][k] = (i % 2 == 0 ? 1 : -1) * axes[k][i / 2];
            }
        }
        return points;
    }

    /**
     * Returns the log of the answers' marginal density, and leaves the weighted points of the factors' posterior.
     *
     * @param offsets by item, as {@link Survey#offsetsOf} gives them
     * @param mean that of the factors before the answers are seen
     */
    public double logDensity(float[] answers, double[] offsets, double[] mean, double[][] points) {
        Arrays.setAll(
                intercepts,
                j -> parameters.easiness()[j] + Vectors.dot(parameters.loadings()[j], mean) + offsets[j]);
        DMatrixRMaj precision = new DMatrixRMaj(factors, factors);
        double[] mode = mode(answers, precision);
        double logVolume = factors * Math.log(WIDENING);
        for (int k = 0; k < factors; k++) {
            logVolume -= Math.log(precision.get(k, k));
        }
        double[] u = new double[factors];
        for (int i = 0; i < POINTS; i++) {
            System.arraycopy(points[i], 0, u, 0, factors);
            TriangularSolver_DDRM.solveTranL(precision.data, u, factors);
            Vectors.scale(u, WIDENING);
            Vectors.addScaled(u, 1, mode);
            weights[i] = logVolume + 0.5 * (Vectors.dot(points[i], points[i]) - Vectors.dot(u, u));
            weights[i] += logLikelihood(answers, u);
            for (int k = 0; k < factors; k++) {
                thetas[i][k] = mean[k] + Vectors.dot(root[k], u);
            }
        }
        double total = Vectors.logSumExp(weights);
        Arrays.setAll(weights, i -> Math.exp(weights[i] - total));
        return total - Math.log(POINTS);
    }

    /** Probabilities are multiplied for as long as that is safe, since a logarithm costs more than the rest. */
    private double logLikelihood(float[] answers, double[] u) {
        double sum = 0;
        double product = 1;
        for (int j = 0; j < answers.length; j++) {
            double eta = intercepts[j] + Vectors.dot(slopes[j], u);
            double probability = responses[j].roughProbability(answers[j], eta);
            if (probability > NormalInterval.SMALLEST_DIRECT && product > 1e-290) {
                product *= probability;
            } else {
                sum += responses[j].at(answers[j], eta).logDensity();
            }
        }
        return sum + Math.log(product);
    }

    /** Newton's method on a concave function. It leaves the Cholesky factor of the curvature in {@code precision}. */
    private double[] mode(float[] answers, DMatrixRMaj precision) {
        double[] u = new double[factors];
        for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
            double[] step = new double[factors];
            Vectors.addScaled(step, -1, u);
            CommonOps_DDRM.setIdentity(precision);
            for (int j = 0; j < answers.length; j++) {
                ItemResponse response = responses[j].at(answers[j], intercepts[j] + Vectors.dot(slopes[j], u));
                Vectors.addScaled(step, response.slope(), slopes[j]);
                Matrices.addOuter(precision, response.curvature(), slopes[j]);
            }
            Matrices.cholesky(precision);
            TriangularSolver_DDRM.solveL(precision.data, step, factors);
            double decrement = Vectors.dot(step, step);
            TriangularSolver_DDRM.solveTranL(precision.data, step, factors);
            Vectors.addScaled(u, safeFraction(answers, step), step);
            if (decrement < 1e-3) {
                break;
            }
        }
        return u;
    }

    /** How much of a Newton step can be taken before some answer's predictor moves further than its item allows. */
    private double safeFraction(float[] answers, double[] step) {
        double fraction = 1;
        for (int j = 0; j < answers.length; j++) {
            double limit = responses[j].maxNewtonStep();
            if (Double.isFinite(limit) && !Float.isNaN(answers[j])) {
                fraction = Math.min(fraction, limit / Math.abs(Vectors.dot(slopes[j], step)));
            }
        }
        return fraction;
    }

    /** The factors at each point of the last integral. */
    public double[][] thetas() {
        return thetas;
    }

    /** The points' weights, which add up to 1. */
    public double[] weights() {
        return weights;
    }
}
