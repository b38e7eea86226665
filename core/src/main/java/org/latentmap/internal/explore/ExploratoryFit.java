package org.latentmap.internal.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.spifa.HouseholdIntegral;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemCorrelation;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.survey.Survey;

/**
 * Exploratory item factor analysis with uncorrelated factors, by marginal likelihood. Thresholds are held to the items'
 * margins, and the loadings move by EM with one Newton step each time (Lange 1995, JRSS B 57:425). A weak normal prior keeps
 * a loading finite where an item is all but decided by the factors.
 *
 * @param loadings by factor, then item: varimax rotated, and over the sd of the item's own noise
 * @param scores by factor, then household
 */
public record ExploratoryFit(double[][] loadings, double[][] scores, double logLikelihood, int parameters) {
    private static final double PRIOR_PRECISION = 0.25;
    private static final double SMALLEST_UNIQUENESS = 0.02;
    private static final int MOST_ITERATIONS = 150;
    private static final int CHUNK = 50;

    /** EM steps are too short by about this much, and any stretch below 2 still converges. */
    private static final double STRETCH = 1.6;

    /** It stops when three iterations gain less log likelihood than this. */
    private static final double SMALLEST_GAIN = 0.1;

    /** What some households add to each item's gradient and curvature. */
    private record Sums(double[][] gradient, DMatrixRMaj[] curvature, double[] logLikelihood) {}

    public double aic() {
        return -2 * logLikelihood + 2 * parameters;
    }

    public double bic() {
        return -2 * logLikelihood + Math.log(scores[0].length) * parameters;
    }

    public static ExploratoryFit of(Survey survey, int factors, Workers workers, Monitor monitor) {
        int items = survey.items().size();
        Parameters model = Parameters.blank(survey, factors, 0);
        IntStream.range(0, factors).forEach(k -> model.noise()[k][k] = 1);
        double[][] axes = Matrices.principalAxes(ItemCorrelation.of(survey), factors);
        Arrays.stream(axes).forEach(axis -> Vectors.scale(axis, 0.85));
        setLoadings(survey, model, axes);
        double[][] scores = new double[factors][survey.households()];
        List<double[][]> points = IntStream.range(0, survey.households())
                .mapToObj(i -> HouseholdIntegral.points(factors, new SplittableRandom(i).split()))
                .toList();
        List<Double> history = new ArrayList<>();
        while (history.size() < MOST_ITERATIONS
                && (history.size() < 4
                        || history.get(history.size() - 1) - history.get(history.size() - 4) > SMALLEST_GAIN)) {
            monitor.progress("Exploring " + Words.count(factors, "factor"), (double) history.size() / MOST_ITERATIONS);
            Sums sums = expect(survey, model, points, scores, workers);
            history.add(sums.logLikelihood()[0]);
            IntStream.range(0, items).forEach(j -> maximise(survey, model, sums, j));
        }
        double[][] rotated = new double[factors][items];
        IntStream.range(0, factors)
                .forEach(k -> Arrays.setAll(rotated[k], j -> model.loadings()[j][k] / totalSd(survey, model, j)));
        Varimax.rotate(rotated);
        Arrays.stream(rotated).forEach(axis -> Vectors.scale(axis, Vectors.sum(axis) < 0 ? -1 : 1));
        Arrays.sort(rotated, Comparator.comparingDouble(axis -> Vectors.order(items, j -> -Math.abs(axis[j]))[0]));
        setLoadings(survey, model, rotated);
        double logLikelihood = expect(survey, model, points, scores, workers).logLikelihood()[0];
        for (int k = 0; k < factors; k++) {
            int factor = k;
            Arrays.setAll(
                    rotated[k], j -> model.loadings()[j][factor] / (isContinuous(survey, j) ? model.cuts()[j][0] : 1));
        }
        int margins = survey.items().stream()
                .mapToInt(item -> item.type() == Item.Type.CONTINUOUS ? 2 : item.cuts())
                .sum();
        return new ExploratoryFit(
                rotated, scores, logLikelihood, margins + items * factors - factors * (factors - 1) / 2);
    }

    private static boolean isContinuous(Survey survey, int item) {
        return survey.items().get(item).type() == Item.Type.CONTINUOUS;
    }

    /** Of the item's latent response. */
    private static double totalSd(Survey survey, Parameters model, int item) {
        return isContinuous(survey, item)
                ? 1
                : Math.sqrt(1 + Vectors.dot(model.loadings()[item], model.loadings()[item]));
    }

    /** From correlations between factors and items. */
    private static void setLoadings(Survey survey, Parameters model, double[][] axes) {
        for (int item = 0; item < survey.items().size(); item++) {
            int j = item;
            double[] own = model.loadings()[j];
            Arrays.setAll(own, k -> axes[k][j]);
            Vectors.scale(
                    own,
                    isContinuous(survey, j)
                            ? 1
                            : 1 / Math.sqrt(Math.max(SMALLEST_UNIQUENESS, 1 - Vectors.dot(own, own))));
            matchMargin(survey, model, j);
        }
    }

    private static void matchMargin(Survey survey, Parameters model, int item) {
        double[] own = model.loadings()[item];
        if (isContinuous(survey, item)) {
            Vectors.scale(own, Math.min(1, Math.sqrt((1 - SMALLEST_UNIQUENESS) / Vectors.dot(own, own))));
            model.cuts()[item][0] = Math.sqrt(1 - Vectors.dot(own, own));
        } else {
            model.cuts()[item] = survey.normalThresholds(item);
            Vectors.scale(model.cuts()[item], totalSd(survey, model, item));
        }
    }

    private static void maximise(Survey survey, Parameters model, Sums sums, int item) {
        double[] own = model.loadings()[item];
        DMatrixRMaj curvature = sums.curvature()[item];
        IntStream.range(0, own.length).forEach(k -> curvature.add(k, k, PRIOR_PRECISION));
        Vectors.addScaled(sums.gradient()[item], -PRIOR_PRECISION, own);
        DMatrixRMaj step = new DMatrixRMaj(own.length, 1);
        if (CommonOps_DDRM.solveSPD(curvature, DMatrixRMaj.wrap(own.length, 1, sums.gradient()[item]), step)) {
            Vectors.addScaled(own, isContinuous(survey, item) ? 1 : STRETCH, step.data);
            matchMargin(survey, model, item);
        }
    }

    /** The chunks are added in a fixed order, so the result does not depend on the threads. */
    private static Sums expect(
            Survey survey, Parameters model, List<double[][]> points, double[][] scores, Workers workers) {
        Sums[] parts = new Sums[(survey.households() + CHUNK - 1) / CHUNK];
        workers.run(
                parts.length, chunk -> parts[chunk] = expectChunk(survey, model, points, scores, chunk), done -> {});
        for (int part = 1; part < parts.length; part++) {
            parts[0].logLikelihood[0] += parts[part].logLikelihood[0];
            for (int j = 0; j < survey.items().size(); j++) {
                Vectors.addScaled(parts[0].gradient[j], 1, parts[part].gradient[j]);
                CommonOps_DDRM.addEquals(parts[0].curvature[j], parts[part].curvature[j]);
            }
        }
        return parts[0];
    }

    private static Sums expectChunk(
            Survey survey, Parameters model, List<double[][]> points, double[][] scores, int chunk) {
        int items = survey.items().size();
        int factors = scores.length;
        Sums sums = new Sums(
                new double[items][factors],
                Stream.generate(() -> new DMatrixRMaj(factors, factors))
                        .limit(items)
                        .toArray(DMatrixRMaj[]::new),
                new double[1]);
        HouseholdIntegral integral = new HouseholdIntegral(survey.items(), model, model.noise());
        ItemResponse[] responses = model.responses(survey.items());
        for (int i = chunk * CHUNK; i < Math.min(survey.households(), (chunk + 1) * CHUNK); i++) {
            float[] answers = survey.answersOf(i);
            sums.logLikelihood[0] += integral.logDensity(answers, new double[factors], points.get(i));
            double[] mean = new double[factors];
            DMatrixRMaj second = new DMatrixRMaj(factors, factors);
            double[] curvatures = new double[items];
            for (int point = 0; point < integral.weights().length; point++) {
                double weight = integral.weights()[point];
                double[] theta = integral.thetas()[point];
                Vectors.addScaled(mean, weight, theta);
                Matrices.addOuter(second, weight, theta);
                for (int j = 0; j < items; j++) {
                    ItemResponse response = responses[j].at(answers[j], Vectors.dot(model.loadings()[j], theta));
                    Vectors.addScaled(sums.gradient[j], weight * response.slope(), theta);
                    curvatures[j] += weight * response.curvature();
                }
            }
            for (int j = 0; j < items; j++) {
                CommonOps_DDRM.addEquals(sums.curvature[j], curvatures[j], second);
            }
            for (int k = 0; k < factors; k++) {
                scores[k][i] = mean[k];
            }
        }
        return sums;
    }
}
