package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.data.DMatrixRMaj;
import java.util.stream.IntStream;
import org.latentmap.internal.sampler.Ledger;
import java.util.List;
import org.latentmap.internal.field.Parametrisation;
import org.latentmap.internal.field.PartlyCentred;
import java.util.random.RandomGenerator;
import org.latentmap.internal.numeric.RunningMoments;
import java.util.stream.Stream;
import org.latentmap.internal.numeric.Vectors;

/**
 * Learns in warm-up each field's {@link Parametrisation}, and the pins of each factor's {@link Blend}. For a field it takes a
 * low quantile of the estimates, since centring makes a funnel wherever the field may be weak.
 */
final class CentringChoice {
    /** About the information in a probit answer on its predictor. */
    private static final double ANSWER_INFORMATION = 0.45;

    /** Against the prior's 1. Centring the places that are less firmly pinned slows the sd down. */
    private static final double PINNING_PRECISION = 8;

    private static final double QUANTILE = 0.2;

    private final Posterior posterior;

    /** By iteration: for each field the places to centre, and then for each its precision. */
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
        double[] estimate = new double[2 * fields.length];
        for (int g = 0; g < fields.length; g++) {
            double[] precisions = state.structure.householdsByPlace();
            Vectors.scale(precisions, Math.exp(2 * state.logSd[g]));
            fields[g].moveTo(0, state.logRange[g]);
            double[] probe = fields[g].probe(precisions, random);
            estimate[g] = settled(probe, 0, informationNearTheMiddle(state, g) / PINNING_PRECISION);
            int centred = Math.min((int) estimate[g], probe.length - 1);
            double share = settled(probe, centred, onMeans[state.structure.spatial[g].factor()]) / (probe.length - centred);
            estimate[fields.length + g] = share / (1 - share) * Math.exp(-2 * state.logShare(g));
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
        double onScore = ANSWER_INFORMATION * Arrays.stream(state.structure.loadingsOf[factor]).mapToDouble(l -> state.loadings[l] * state.loadings[l]).sum();
        return onScore / (1 + onScore);
    }

    /** By the estimates since the last call, if there are enough. */
    void apply(State state) {
        if (estimates.size() > 1) {
            PartlyCentred[] fields = posterior.fields;
            for (int g = 0; g < fields.length; g++) {
                fields[g].use(new Parametrisation((int) quantile(g, QUANTILE), Double.parseDouble(System.getProperty("kap", "1")) * quantile(fields.length + g, 0.5)));
            }
            CorrelationFactor correlation = new CorrelationFactor(scores.length, state.correlation);
            for (int k = 0; k < scores.length; k++) {
                double scale = correlation.lower(k, k) * state.factorSd(k);
                for (int i = 0; i < state.structure.households; i++) {
                    // The ratio of the two sds is the curvature of the household's log likelihood.
                    double pull = scale * slopes[k].sd(i);
                    posterior.pins[k][i] = pull > 0 ? (float) (pull / (pull + scores[k].sd(i))) : 0;
                }
            }
        }
        forget(state.structure);
    }

    private double quantile(int column, double probability) {
        return Vectors.quantile(estimates.stream().mapToDouble(row -> row[column]).sorted().toArray(), probability);
    }

    void persist(Ledger ledger) {
        ledger.rows(estimates, 2 * posterior.fields.length);
        Stream.of(scores, slopes).flatMap(Arrays::stream).forEach(moments -> moments.persist(ledger::doubles));
        Arrays.stream(posterior.pins).forEach(ledger::floats);
        for (PartlyCentred field : posterior.fields) {
            Parametrisation own = field.parametrisation();
            field.use(new Parametrisation(ledger.count(own.centred()), ledger.number(own.precision())));
        }
    }
}
