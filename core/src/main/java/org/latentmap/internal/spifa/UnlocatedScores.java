package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.survey.Survey;

/**
 * Scores households that gave answers but have no coordinates, and so were not in the fit. In each draw their prior is
 * normal. Serves one thread.
 */
public final class UnlocatedScores {
    private final SpifaFit fit;
    private final List<HouseholdIntegral> integrals = new ArrayList<>();

    /** By draw: the factors' prior means, apart from the covariates' effects. */
    private final List<double[]> levels = new ArrayList<>();

    /** For households that could be at any surveyed place, in a cluster that the fit has not seen. */
    public static UnlocatedScores anywhere(SpifaFit fit) {
        return new UnlocatedScores(fit, IntStream.range(0, fit.places().size()).toArray(), OptionalInt.empty());
    }

    /** For households of one of the fit's clusters. They have its effects, and could be at any of its places. */
    public static UnlocatedScores inCluster(SpifaFit fit, int cluster) {
        int[] places = IntStream.range(0, fit.survey().households())
                .filter(household -> fit.clusterOf(household) == cluster)
                .map(fit::placeOf)
                .distinct()
                .toArray();
        return new UnlocatedScores(fit, places, OptionalInt.of(cluster));
    }

    /** Each field is taken to have its mean and variance over these places. */
    private UnlocatedScores(SpifaFit fit, int[] places, OptionalInt cluster) {
        this.fit = fit;
        double[] noCovariates = new double[fit.survey().designWidth()];
        for (int d = 0; d < fit.kept().size(); d++) {
            double[] means = new double[fit.fields().size()];
            double[] sds = new double[means.length];
            for (int g = 0; g < means.length; g++) {
                float[] field = fit.fields().get(g).get(d).values();
                double[] values =
                        Arrays.stream(places).mapToDouble(place -> field[place]).toArray();
                means[g] = Vectors.mean(values);
                sds[g] = values.length > 1 ? Math.sqrt(Vectors.variance(values)) : 0;
            }
            Parameters draw = fit.kept().get(d);
            double[][] covariance =
                    cluster.isPresent() ? draw.factorCovariance(sds) : fit.covarianceInNewCluster(d, sds);
            integrals.add(new HouseholdIntegral(fit.survey().items(), draw, covariance));
            levels.add(
                    cluster.isPresent()
                            ? fit.factorMeans(d, noCovariates, means, cluster.getAsInt())
                            : draw.factorMeans(noCovariates, means));
        }
    }

    /** The means of the factors, and then their sds, for one household of a survey that has the fit's items and covariates. */
    public double[][] score(Survey survey, int household, RandomGenerator random) {
        float[] answers = survey.answersOf(household);
        double[] offsets = survey.offsetsOf(household);
        double[] design = survey.designOf(household);
        int factors = fit.model().factors().size();
        double[] mean = new double[factors];
        double[] squares = new double[factors];
        for (int d = 0; d < integrals.size(); d++) {
            HouseholdIntegral integral = integrals.get(d);
            double[] priorMeans = fit.kept()
                    .get(d)
                    .factorMeans(design, new double[fit.fields().size()]);
            Vectors.addScaled(priorMeans, 1, levels.get(d));
            integral.logDensity(answers, offsets, priorMeans, HouseholdIntegral.points(factors, random));
            for (int i = 0; i < integral.weights().length; i++) {
                double weight = integral.weights()[i] / integrals.size();
                double[] theta = integral.thetas()[i];
                Vectors.addScaled(mean, weight, theta);
                Arrays.setAll(squares, k -> squares[k] + weight * theta[k] * theta[k]);
            }
        }
        return new double[][] {
            mean,
            IntStream.range(0, factors)
                    .mapToDouble(k -> Math.sqrt(squares[k] - mean[k] * mean[k]))
                    .toArray()
        };
    }
}
