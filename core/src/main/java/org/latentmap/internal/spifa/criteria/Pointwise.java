package org.latentmap.internal.spifa.criteria;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.FieldSource;
import org.latentmap.internal.prediction.Kriger;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.spifa.HouseholdIntegral;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.Survey;

/** Each household's log likelihood in each kept draw, with its own noise integrated out. */
public final class Pointwise {
    private Pointwise() {}

    /** By household, then draw. A continuous answer's density is in the survey's units, so transforms can be compared. */
    public static double[][] of(SpifaFit fit, int threads, Monitor monitor) {
        Survey survey = fit.survey();
        double[][] result = new double[survey.households()][fit.kept().size()];
        int chunk = 64;
        int chunks = (result.length + chunk - 1) / chunk;
        IntConsumer integrate = index -> {
            List<HouseholdIntegral> integrals = fit.kept().stream()
                    .map(draw -> new HouseholdIntegral(survey.items(), draw, draw.noise()))
                    .toList();
            for (int i = index * chunk; i < Math.min(result.length, (index + 1) * chunk); i++) {
                Workers.stopIfCancelled();
                int place = fit.placeOf(i);
                result[i] = household(fit, survey, i, integrals::get, d -> fit.fieldsAt(place, d));
            }
        };
        try (Workers workers = new Workers(threads)) {
            workers.run(chunks, integrate, done -> monitor.progress("Scoring the fit", (double) done / chunks));
        }
        return result;
    }

    /** The log predictive density of each household of a survey that the fit has not seen. */
    static double[] predictive(SpifaFit fit, Survey unseen) {
        double[] result = new double[unseen.households()];
        FieldSource.Visitor score = (i, means, sds) -> {
            IntFunction<HouseholdIntegral> integral = d -> {
                Parameters draw = fit.kept().get(d);
                return new HouseholdIntegral(unseen.items(), draw, draw.factorCovariance(column(sds, d)));
            };
            result[i] = Vectors.logSumExp(household(fit, unseen, i, integral, d -> column(means, d)))
                    - Math.log(fit.kept().size());
        };
        if (fit.fields().isEmpty()) {
            IntStream.range(0, result.length).forEach(i -> score.visit(i, new double[0][], new double[0][]));
        } else {
            new Kriger(fit.fieldPosterior()).visit(unseen.positions(), score);
        }
        return result;
    }

    private static double[] column(double[][] byField, int draw) {
        return Arrays.stream(byField).mapToDouble(field -> field[draw]).toArray();
    }

    private static double[] household(
            SpifaFit fit, Survey survey, int i, IntFunction<HouseholdIntegral> integral, IntFunction<double[]> fields) {
        float[] answers = survey.answersOf(i);
        double[] offsets = survey.offsetsOf(i);
        double[] design = survey.designOf(i);
        double[][] points = HouseholdIntegral.points(fit.model().factors().size(), new SplittableRandom(i).split());
        double jacobian = logJacobian(survey, answers);
        return IntStream.range(0, fit.kept().size())
                .mapToDouble(d -> jacobian
                        + integral.apply(d)
                                .logDensity(
                                        answers,
                                        offsets,
                                        fit.kept().get(d).factorMeans(design, fields.apply(d)),
                                        points))
                .toArray();
    }

    static double logJacobian(Survey survey, float[] answers) {
        return IntStream.range(0, answers.length)
                .filter(j -> !Float.isNaN(answers[j]))
                .mapToDouble(j -> survey.items().get(j).likelihood().logJacobian(answers[j]))
                .sum();
    }
}
