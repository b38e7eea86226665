package org.latentmap.internal.spifa.approximate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.ItemLikelihood;
import org.latentmap.internal.survey.ItemResponse;

/**
 * How one item's answers follow the factors: its loadings and its ancillary parameters, such as thresholds. It starts from the
 * sampled fit's values, and climbs to those that suit the present model and answers. It changes the ancillary parameters by
 * one common multiple. Serves one thread.
 */
final class ItemCurve {
    /** The prior of the log of the multiple. */
    private static final NormalPrior LOG_MULTIPLE = NormalPrior.STANDARD;

    private static final double MAX_STEP = 0.25;
    private static final double DIFFERENCE = 1e-3;

    final double easiness;
    final double[] loadings;

    private final ItemLikelihood likelihood;
    private final double[] firstAncillary;
    private final boolean hasAncillary;
    private final Map<Integer, NormalPrior> priors;
    private final int[] free;
    private double logMultiple;
    private ItemResponse response;
    private ItemResponse stretched;

    /** One answer's gradient in the easiness, the log of the multiple and the free loadings; and its sums over answers. */
    private final double[] score;

    private final double[] gradient;
    private final DMatrixRMaj information;

    /** For the same parameters: the last step, and the share of the next that is taken. */
    private final double[] lastStep;

    private final double[] shares;

    /** The priors are by factor. A loading that has none stays as it is. */
    ItemCurve(
            ItemLikelihood likelihood,
            double easiness,
            double[] loadings,
            Map<Integer, NormalPrior> priors,
            double[] ancillary) {
        this.priors = priors;
        this.likelihood = likelihood;
        this.easiness = easiness;
        this.loadings = loadings.clone();
        firstAncillary = ancillary;
        hasAncillary = Vectors.dot(ancillary, ancillary) > 0;
        free = IntStream.range(0, loadings.length).filter(priors::containsKey).toArray();
        score = new double[2 + free.length];
        gradient = new double[score.length];
        lastStep = new double[score.length];
        shares = new double[score.length];
        Arrays.fill(shares, 1);
        information = new DMatrixRMaj(score.length, score.length);
        response = likelihood.response(ancillary(0));
        stretched = likelihood.response(ancillary(DIFFERENCE));
    }

    private double[] ancillary(double logOfMultiple) {
        double[] values = firstAncillary.clone();
        Vectors.scale(values, Math.exp(logOfMultiple));
        return values;
    }

    double[] ancillary() {
        return ancillary(logMultiple);
    }

    ItemResponse response() {
        return response;
    }

    /**
     * Adds one answer to the gradient. The {@link #response} must have been averaged over this predictor.
     *
     * @param factorMeans the factors' means, given the household's other answers
     * @param covariances their covariances with the predictor, given the same
     */
    void add(float answer, double mean, double variance, double[] factorMeans, double[] covariances) {
        double slope = response.slope();
        score[0] = slope;
        score[1] = hasAncillary
                ? (stretched.averaged(answer, mean, variance).logDensity() - response.logDensity()) / DIFFERENCE
                : 0;
        double varianceSlope = slope * slope - response.curvature();
        for (int k = 0; k < free.length; k++) {
            score[2 + k] = slope * factorMeans[free[k]] + varianceSlope * covariances[free[k]];
        }
        for (int k = 0; k < score.length; k++) {
            gradient[k] += score[k];
        }
        Matrices.addOuter(information, 1, score);
    }

    /**
     * Takes one step of Fisher scoring, with the sum of the answers' squared gradients as the information. The easiness is
     * in the equations so that the step allows for it, but the item's {@link Component} moves it.
     */
    void step() {
        information.add(0, 0, 1);
        addPrior(1, logMultiple, LOG_MULTIPLE);
        for (int k = 0; k < free.length; k++) {
            addPrior(2 + k, loadings[free[k]], requireNonNull(priors.get(free[k])));
        }
        Matrices.cholesky(information);
        double[] step = Matrices.solved(information, gradient);
        logMultiple += damped(1, step[1]);
        for (int k = 0; k < free.length; k++) {
            loadings[free[k]] += damped(2 + k, step[2 + k]);
        }
        response = likelihood.response(ancillary(logMultiple));
        stretched = likelihood.response(ancillary(logMultiple + DIFFERENCE));
        Arrays.fill(gradient, 0);
        information.zero();
    }

    private void addPrior(int index, double value, NormalPrior prior) {
        double precision = 1 / (prior.sd() * prior.sd());
        gradient[index] -= precision * (value - prior.mean());
        information.add(index, index, precision);
    }

    /** An item with few informative answers can overshoot, so a parameter that turns back takes shorter steps for a while. */
    private double damped(int index, double step) {
        shares[index] = step * lastStep[index] < 0 ? shares[index] / 2 : Math.min(1, 1.2 * shares[index]);
        lastStep[index] = step;
        return Math.max(-MAX_STEP, Math.min(MAX_STEP, shares[index] * step));
    }
}
