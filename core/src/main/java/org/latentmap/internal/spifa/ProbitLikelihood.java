package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.LogPhi;
import org.latentmap.internal.numeric.Vectors;

/** The sum over given answers of log Phi(sign (easiness + loadings' theta)), and its gradient. Serves one thread. */
final class ProbitLikelihood {
    final double[] easinessGradient;
    final double[] loadingGradient;

    /** By factor, then household. */
    final double[][] scoreGradient;

    private final Structure structure;
    private final int[][] loadingsOfItem;
    private final double[] work;

    ProbitLikelihood(Structure structure) {
        this.structure = structure;
        easinessGradient = new double[structure.items];
        loadingGradient = new double[structure.loadings.length];
        scoreGradient = new double[structure.factors][structure.households];
        work = new double[structure.households];
        loadingsOfItem = IntStream.range(0, structure.items)
                .mapToObj(item -> IntStream.range(0, structure.loadings.length)
                        .filter(loading -> structure.loadings[loading].item() == item)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Overwrites the gradients. Returns the log likelihood if {@code withValue}, and else 0. */
    double evaluate(double[] easiness, double[] loadings, double[][] scores, boolean withValue) {
        for (double[] gradient : scoreGradient) {
            Arrays.fill(gradient, 0);
        }
        double total = 0;
        for (int item = 0; item < structure.items; item++) {
            Arrays.fill(work, easiness[item]);
            for (int loading : loadingsOfItem[item]) {
                Vectors.addScaled(work, loadings[loading], scores[structure.loadings[loading].factor()]);
            }
            byte[] signs = structure.survey.answers()[item];
            total += withValue ? logLikelihood(signs, work) : 0;
            easinessGradient[item] = replaceBySlopes(signs, work);
            for (int loading : loadingsOfItem[item]) {
                int factor = structure.loadings[loading].factor();
                loadingGradient[loading] = Vectors.dot(work, scores[factor]);
                Vectors.addScaled(scoreGradient[factor], loadings[loading], work);
            }
        }
        return total;
    }

    private static double logLikelihood(byte[] signs, double[] predictors) {
        double sum = 0;
        for (int i = 0; i < predictors.length; i++) {
            sum += signs[i] * signs[i] * LogPhi.value(signs[i] * predictors[i]);
        }
        return sum;
    }

    /** Returns the slopes' sum. */
    private static double replaceBySlopes(byte[] signs, double[] predictors) {
        double sum = 0;
        for (int i = 0; i < predictors.length; i++) {
            double sign = signs[i];
            predictors[i] = sign * LogPhi.slope(sign * predictors[i]);
            sum += predictors[i];
        }
        return sum;
    }
}
