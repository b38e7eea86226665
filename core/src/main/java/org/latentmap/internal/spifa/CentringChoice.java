package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.latentmap.internal.field.Parametrisation;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.numeric.RunningMoments;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;

/**
 * Learns in warm-up each field's {@link Parametrisation}, and the weights of each factor's {@link PartialCentring}. For a field it takes a
 * low quantile of the estimates, since centring makes a funnel wherever the field may be weak.
 */
final class CentringChoice {

    /** Against the prior's 1. Centring the places that are less firmly pinned slows the sd down. */
    private static final double PINNING_PRECISION = 8;

    private static final double QUANTILE = 0.2;

    private final Posterior posterior;

    /** From this share of the white noise's precision being the data's, its mean is taken not to grow with the sd. */
    private static final double STRONG = 1.0 / 3;

    /** In log range, to either side. */
    private static final double DIFFERENCE = 0.15;

    // What is estimated of each field in each iteration.
    private static final int CENTRED = 0;
    private static final int SETTLED = 1;
    private static final int LOG_SHARE = 2;
    private static final int LOG_RANGE = 3;
    private static final int ESTIMATES = 4;
    private final List<double[]> estimates = new ArrayList<>();

    // By factor: of the households' scores, and of the likelihood's slopes in them.
    private final RunningMoments[] scores;
    private final RunningMoments[] slopes;

    CentringChoice(Structure structure, Posterior posterior) {
        this.posterior = posterior;
        scores = new RunningMoments[structure.factors];
        slopes = new RunningMoments[structure.factors];
        forget(structure);
    }

    private void forget(Structure structure) {
        estimates.clear();
        Arrays.setAll(scores, k -> new RunningMoments(structure.households));
        Arrays.setAll(slopes, k -> new RunningMoments(structure.households));
    }

    /** Call it after each warm-up iteration. */
    void learn(State state, RandomGenerator random) {
        Likelihood likelihood = posterior.likelihoodAt(state);
        for (int k = 0; k < scores.length; k++) {
            scores[k].add(likelihood.scores[k]);
            slopes[k].add(likelihood.scoreGradient[k]);
        }
        double[] onMeans = informationOnMeans(state, likelihood);
        PartlyCentred[] fields = posterior.fields;
        double[] estimate = new double[ESTIMATES * fields.length];
        for (int g = 0; g < fields.length; g++) {
            // Its square is on average the precision that households of information 1 add to a place's white noise.
            double[] counts = state.structure.householdsByPlace();
            double sd = Math.exp(state.logSd[g]);
            Arrays.setAll(counts, place -> sd * Math.sqrt(counts[place]) * random.nextGaussian());
            double[] probe = fields[g].whiteSlopes(state.logRange[g], counts);
            int centred = (int) settled(probe, 0, informationNearTheMiddle(state, g) / PINNING_PRECISION);
            estimate[ESTIMATES * g + CENTRED] = centred;
            estimate[ESTIMATES * g + SETTLED] =
                    settled(probe, centred, onMeans[state.structure.spatial[g].factor()]) / (probe.length - centred);
            estimate[ESTIMATES * g + LOG_SHARE] = state.logShare(g);
            estimate[ESTIMATES * g + LOG_RANGE] = state.logRange[g];
        }
        estimates.add(estimate);
    }

    /** The sum over places of the data's share of the precision. */
    private static double settled(double[] probe, int from, double information) {
        double sum = 0;
        for (int place = from; place < probe.length; place++) {
            double precision = information * probe[place] * probe[place];
            sum += precision / (1 + precision);
        }
        return sum;
    }

    /** By factor: that in an average household's answers, with its noise unknown. A squared slope is the information on average. */
    private static double[] informationOnMeans(State state, Likelihood likelihood) {
        int factors = state.structure.factors;
        CorrelationFactor correlation = new CorrelationFactor(factors, state.correlation);
        DMatrixRMaj matrix = new DMatrixRMaj(factors, factors);
        for (int k = 0; k < factors; k++) {
            for (int l = 0; l < factors; l++) {
                matrix.set(k, l, correlation.correlation(k, l));
            }
            double[] own = likelihood.scoreGradient[k];
            matrix.add(k, k, Math.min(1e6, own.length / Vectors.dot(own, own)));
        }
        CommonOps_DDRM.invert(matrix);
        return IntStream.range(0, factors).mapToDouble(k -> matrix.get(k, k)).toArray();
    }

    /** The same for a household whose answers could go either way, which is what limits a trajectory's step. */
    private static double informationNearTheMiddle(State state, int field) {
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

    /** By the estimates since the last call, if there are enough. */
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
                    // The ratio of the two sds is the curvature of the household's log likelihood.
                    double pull = scale * slopes[k].sd(i);
                    posterior.centringWeights[k][i] = pull > 0 ? (float) (pull / (pull + scores[k].sd(i))) : 0;
                }
            }
        }
        forget(state.structure);
    }

    private Parametrisation choose(State state, int own) {
        Structure structure = state.structure;
        double settled = quantile(own, SETTLED, 0.5);
        double logRange = quantile(own, LOG_RANGE, 0.5);
        // The white noise's posterior mean is the mean of the likelihood's slope in it. It grows with the sd only in a
        // weak field.
        double multiple = !structure.hasManyPlaces()
                ? 0
                : Math.max(0, 1 - settled / STRONG) * state.factorSd(structure.spatial[own].factor());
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
                settled / (1 - settled) * Math.exp(-2 * quantile(own, LOG_SHARE, 0.5)),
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
