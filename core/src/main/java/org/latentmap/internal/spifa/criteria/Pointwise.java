package org.latentmap.internal.spifa.criteria;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.FieldSource;
import org.latentmap.internal.prediction.Kriger;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.spifa.HouseholdIntegral;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Survey;

/**
 * Each household's log likelihood in each kept draw, with all that is its own integrated out: its noise, and its cluster's
 * effect if it is alone in its cluster.
 */
public final class Pointwise {
    private Pointwise() {}

    /** By household, then draw. A continuous answer's density is in the survey's units, so transforms can be compared. */
    public static double[][] of(SpifaFit fit, int threads, Monitor monitor) {
        Survey survey = fit.survey();
        double[][] result = new double[survey.households()][fit.kept().size()];
        int[] sizes = survey.clusters().map(Clusters::sizes).orElse(new int[0]);
        double[] knownFields = new double[fit.fields().size()];
        int chunk = 64;
        int chunks = (result.length + chunk - 1) / chunk;
        IntConsumer integrate = index -> {
            List<HouseholdIntegral> integrals = fit.kept().stream()
                    .map(draw -> new HouseholdIntegral(survey.items(), draw, draw.noise()))
                    .toList();
            List<HouseholdIntegral> withCluster = IntStream.range(
                            0, sizes.length == 0 ? 0 : fit.kept().size())
                    .mapToObj(d -> new HouseholdIntegral(
                            survey.items(), fit.kept().get(d), fit.covarianceInNewCluster(d, knownFields)))
                    .toList();
            for (int i = index * chunk; i < Math.min(result.length, (index + 1) * chunk); i++) {
                Workers.stopIfCancelled();
                int place = fit.placeOf(i);
                int cluster = fit.clusterOf(i);
                double[] design = survey.designOf(i);
                result[i] = sizes.length > 0 && sizes[cluster] == 1
                        ? household(
                                fit,
                                survey,
                                i,
                                withCluster::get,
                                d -> fit.kept().get(d).factorMeans(design, fit.fieldsAt(place, d)))
                        : household(
                                fit,
                                survey,
                                i,
                                integrals::get,
                                d -> fit.factorMeans(d, design, fit.fieldsAt(place, d), cluster));
            }
        };
        try (Workers workers = new Workers(threads)) {
            workers.run(chunks, integrate, done -> monitor.progress("Scoring the fit", (double) done / chunks));
        }
        return result;
    }

    /** The log predictive density of each household of a survey whose clusters the fit has not seen. */
    static double[] predictive(SpifaFit fit, Survey unseen) {
        double[] result = new double[unseen.households()];
        FieldSource.Visitor score = (i, means, sds) -> {
            IntFunction<HouseholdIntegral> integral = d -> new HouseholdIntegral(
                    unseen.items(), fit.kept().get(d), fit.covarianceInNewCluster(d, Matrices.column(sds, d)));
            double[] design = unseen.designOf(i);
            IntFunction<double[]> factorMeans = d -> fit.kept().get(d).factorMeans(design, Matrices.column(means, d));
            result[i] = Vectors.logSumExp(household(fit, unseen, i, integral, factorMeans))
                    - Math.log(fit.kept().size());
        };
        if (fit.fields().isEmpty()) {
            IntStream.range(0, result.length).forEach(i -> score.visit(i, new double[0][], new double[0][]));
        } else {
            new Kriger(fit.fieldPosterior()).visit(unseen.positions(), score);
        }
        return result;
    }

    private static double[] household(
            SpifaFit fit,
            Survey survey,
            int i,
            IntFunction<HouseholdIntegral> integral,
            IntFunction<double[]> factorMeans) {
        float[] answers = survey.answersOf(i);
        double[] offsets = survey.offsetsOf(i);
        double[][] points = HouseholdIntegral.points(fit.model().factors().size(), new SplittableRandom(i).split());
        double jacobian = logJacobian(survey, answers);
        return IntStream.range(0, fit.kept().size())
                .mapToDouble(
                        d -> jacobian + integral.apply(d).logDensity(answers, offsets, factorMeans.apply(d), points))
                .toArray();
    }

    static double logJacobian(Survey survey, float[] answers) {
        return IntStream.range(0, answers.length)
                .filter(j -> !Float.isNaN(answers[j]))
                .mapToDouble(j -> survey.items().get(j).likelihood().logJacobian(answers[j]))
                .sum();
    }
}
