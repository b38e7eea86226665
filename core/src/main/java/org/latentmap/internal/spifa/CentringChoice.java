package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.field.Parametrisation;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/**
 * Learns in warm-up how far to centre each field ({@link Parametrisation}), each cluster's effect
 * ({@link ClusterCentringChoice}) and each household's noise
 * ({@link PartialCentring}). A quantity that the data determine well is best sampled as itself, which is the centred
 * parametrisation. One that they barely inform is best sampled as standard normal noise, which is the non-centred one. No
 * choice changes the posterior. The number of centred places is a low quantile of its estimates, since centring a place that
 * the data do not determine makes a funnel between its value and the field's sd.
 */
final class CentringChoice {

    /**
     * A place counts as determined once the data give its white noise about this much precision, where the prior gives 1.
     * Centring places with less would slow the mixing of the field's sd.
     */
    private static final double PINNING_PRECISION = 8;

    private static final double QUANTILE = 0.2;

    private final Posterior posterior;

    /**
     * A field is strong if the data supply this share of its white noise's posterior precision. The posterior mean of that
     * noise then no longer grows in proportion to the field's sd, so it is not subtracted.
     */
    private static final double STRONG = 1.0 / 3;

    /** The half-width of the central difference with respect to the log range. */
    private static final double DIFFERENCE = 0.15;

    // The indices of what is estimated of each field in each iteration: the number of places to centre, the data's mean
    // share of the precision at the other places, the log of the field's share of its factor's sd, and the log range.
    private static final int CENTRED = 0;
    private static final int DATA_SHARE = 1;
    private static final int LOG_SHARE = 2;
    private static final int LOG_RANGE = 3;
    private static final int ESTIMATES = 4;
    private final List<double[]> estimates = new ArrayList<>();

    // By factor: of the households' scores, and of the likelihood's slopes in them.
    private final RunningMoments[] scores;
    private final RunningMoments[] slopes;

    private final ClusterCentringChoice[] clusters;

    CentringChoice(Structure structure, Posterior posterior) {
        this.posterior = posterior;
        scores = new RunningMoments[structure.factors];
        slopes = new RunningMoments[structure.factors];
        clusters = new ClusterCentringChoice[structure.clusteredFactors()];
        forget(structure);
    }

    private void forget(Structure structure) {
        estimates.clear();
        Arrays.setAll(scores, k -> new RunningMoments(structure.households));
        Arrays.setAll(slopes, k -> new RunningMoments(structure.households));
        Arrays.setAll(clusters, k -> new ClusterCentringChoice(structure, k));
    }

    /** Call it after each warm-up iteration. */
    void learn(State state, RandomGenerator random) {
        Likelihood likelihood = posterior.likelihoodAt(state);
        for (int k = 0; k < scores.length; k++) {
            scores[k].add(likelihood.scores[k]);
            slopes[k].add(likelihood.scoreGradient[k]);
        }
        for (ClusterCentringChoice choice : clusters) {
            choice.learn(state, likelihood);
        }
        // The information about a household's score is estimated by the mean squared slope.
        double[] onMeans = informationOnMeans(
                new CorrelationFactor(scores.length, state.correlation),
                k -> likelihood.scoreGradient[k].length
                        / Vectors.dot(likelihood.scoreGradient[k], likelihood.scoreGradient[k]));
        PartlyCentred[] fields = posterior.fields;
        double[] estimate = new double[ESTIMATES * fields.length];
        for (int g = 0; g < fields.length; g++) {
            // The square of a place's entry is on average the precision that its white noise would gain if every
            // household's answers held one unit of Fisher information.
            double information = onMeans[state.structure.spatial[g].factor()];
            double[] probe = fields[g].whiteSlopes(state.logRange[g], randomSlopes(state, g, information, random));
            int centred = (int) dataShares(probe, 0, peakInformationOnMean(state, g) / PINNING_PRECISION);
            estimate[ESTIMATES * g + CENTRED] = centred;
            estimate[ESTIMATES * g + DATA_SHARE] = dataShares(probe, centred, information) / (probe.length - centred);
            estimate[ESTIMATES * g + LOG_SHARE] = state.logShare(g);
            estimate[ESTIMATES * g + LOG_RANGE] = state.logRange[g];
        }
        estimates.add(estimate);
    }

    /**
     * Random slopes in a unit field, whose covariance is the precision that the households give it for each unit of their
     * information. A cluster's effect takes up what its n households have in common, and leaves the field only the share
     * 1 / (1 + n information sd²) of the precision of their mean.
     */
    private static double[] randomSlopes(State state, int own, double information, RandomGenerator random) {
        Structure structure = state.structure;
        double sd = Math.exp(state.logSd[own]);
        if (!structure.hasClusters()) {
            double[] counts = structure.householdsByPlace();
            Arrays.setAll(counts, place -> sd * Math.sqrt(counts[place]) * random.nextGaussian());
            return counts;
        }
        double ratio = information * state.clusterVariance(structure.spatial[own].factor());
        double[] byHousehold = Vectors.gaussian(structure.households, random);
        double[] taken = structure.clusterMeans(byHousehold);
        Arrays.setAll(taken, c -> taken[c] * (1 - 1 / Math.sqrt(1 + structure.clusterSizes[c] * ratio)));
        structure.addByCluster(byHousehold, -1, taken);
        double[] byPlace = new double[structure.places.size()];
        for (int i = 0; i < byHousehold.length; i++) {
            byPlace[structure.placeOf[i]] += sd * byHousehold[i];
        }
        return byPlace;
    }

    /** The sum over places of the share of the posterior precision that comes from the data. */
    private static double dataShares(double[] probe, int from, double information) {
        double sum = 0;
        for (int place = from; place < probe.length; place++) {
            double precision = information * probe[place] * probe[place];
            sum += precision / (1 + precision);
        }
        return sum;
    }

    /**
     * By factor: the Fisher information that a household's answers hold about the factor's local mean, with the
     * household's own noise integrated out.
     *
     * @param errorVariance by factor: the inverse of the information that they hold about its score
     */
    private double[] informationOnMeans(CorrelationFactor correlation, IntToDoubleFunction errorVariance) {
        int factors = scores.length;
        DMatrixRMaj matrix = new DMatrixRMaj(factors, factors);
        for (int k = 0; k < factors; k++) {
            for (int l = 0; l < factors; l++) {
                matrix.set(k, l, correlation.correlation(k, l));
            }
            matrix.add(k, k, Math.min(1e6, errorVariance.applyAsDouble(k)));
        }
        CommonOps_DDRM.invert(matrix);
        return IntStream.range(0, factors).mapToDouble(k -> matrix.get(k, k)).toArray();
    }

    /** The same for a household whose answers are as informative as they can be. Such households limit the step size. */
    private static double peakInformationOnMean(State state, int field) {
        int factor = state.structure.spatial[field].factor();
        double onScore = 0;
        for (int l : state.structure.loadingsOf[factor]) {
            int item = state.structure.loadings[l].item();
            onScore += state.structure.terms[item].typicalInformation(state.ancillary[item])
                    * state.loadings[l]
                    * state.loadings[l];
        }
        return onScore / (1 + onScore);
    }

    /** Changes the parametrisations to suit the estimates since the last call, if there are at least two. */
    void apply(State state) {
        if (estimates.size() > 1) {
            PartlyCentred[] fields = posterior.fields;
            for (int g = 0; g < fields.length; g++) {
                fields[g].use(choose(state, g));
            }
            CorrelationFactor correlation = new CorrelationFactor(scores.length, state.correlation);
            for (int k = 0; k < scores.length; k++) {
                double scale = correlation.lower(k, k) * state.factorSd(k);
                for (int i = 0; i < state.structure.households; i++) {
                    // The sd of the slope over that of the score estimates the curvature of the log likelihood.
                    double slopeSd = scale * slopes[k].sd(i);
                    posterior.centringWeights[k][i] = slopeSd > 0 ? (float) (slopeSd / (slopeSd + scores[k].sd(i))) : 0;
                }
            }
            if (state.structure.hasClusters()) {
                centreClusters(state, correlation);
            }
        }
        forget(state.structure);
    }

    private void centreClusters(State state, CorrelationFactor correlation) {
        double[][] information = IntStream.range(0, state.structure.households)
                .mapToObj(i -> informationOnMeans(
                        correlation,
                        k -> slopes[k].sd(i) > 0 ? scores[k].sd(i) / slopes[k].sd(i) : Double.POSITIVE_INFINITY))
                .toArray(double[][]::new);
        for (int k = 0; k < clusters.length; k++) {
            clusters[k].apply(state, Matrices.column(information, k), posterior.clusterCentrings[k]);
        }
    }

    private Parametrisation choose(State state, int own) {
        Structure structure = state.structure;
        double dataShare = quantile(own, DATA_SHARE, 0.5);
        double logRange = quantile(own, LOG_RANGE, 0.5);
        // The white noise's posterior mean is the mean of the likelihood's slope in it. It grows with the sd only in a
        // weak field.
        double multiple = !structure.hasManyPlaces()
                ? 0
                : Math.max(0, 1 - dataShare / STRONG) * state.factorSd(structure.spatial[own].factor());
        double[] unitSlopes = new double[structure.places.size()];
        for (int k = 0; k < slopes.length; k++) {
            double weight = multiple * state.mixing(k, own);
            for (int i = 0; i < structure.households; i++) {
                unitSlopes[structure.placeOf[i]] += weight * slopes[k].mean(i);
            }
        }
        PartlyCentred field = posterior.fields[own];
        double[] rangeSlopes = field.whiteSlopes(logRange + DIFFERENCE, unitSlopes);
        Vectors.addScaled(rangeSlopes, -1, field.whiteSlopes(logRange - DIFFERENCE, unitSlopes));
        Vectors.scale(rangeSlopes, 1 / (2 * DIFFERENCE));
        return new Parametrisation(
                (int) quantile(own, CENTRED, QUANTILE),
                dataShare / (1 - dataShare) * Math.exp(-2 * quantile(own, LOG_SHARE, 0.5)),
                logRange,
                field.whiteSlopes(logRange, unitSlopes),
                rangeSlopes);
    }

    private double quantile(int field, int kind, double probability) {
        return Vectors.quantile(
                estimates.stream()
                        .mapToDouble(row -> row[ESTIMATES * field + kind])
                        .sorted()
                        .toArray(),
                probability);
    }

    void persist(StateCodec codec) {
        codec.rows(estimates, ESTIMATES * posterior.fields.length);
        Stream.of(scores, slopes).flatMap(Arrays::stream).forEach(moments -> moments.persist(codec::doubles));
        Arrays.stream(posterior.centringWeights).forEach(codec::floats);
        Arrays.stream(clusters).forEach(choice -> choice.persist(codec));
        Arrays.stream(posterior.clusterCentrings).forEach(centring -> centring.persist(codec));
        for (PartlyCentred field : posterior.fields) {
            Parametrisation own = field.parametrisation();
            codec.rows(own.meanSlopes(), own.rangeSlopes());
            field.use(new Parametrisation(
                    codec.count(own.centred()),
                    codec.number(own.precision()),
                    codec.number(own.usualLogRange()),
                    own.meanSlopes(),
                    own.rangeSlopes()));
        }
    }
}
