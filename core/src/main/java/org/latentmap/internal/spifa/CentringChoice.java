package org.latentmap.internal.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Ledger;

/**
 * Learns in warm-up how many of a field's places to centre, and the pin of each factor's {@link Blend}. It takes a low quantile
 * of the estimates, since centring makes a funnel wherever the data may say less than they seemed to.
 */
final class CentringChoice {
    /** About the information in a probit answer on its predictor. */
    private static final double ANSWER_INFORMATION = 0.45;

    private static final double QUANTILE = 0.2;

    private final List<double[]> estimates = new ArrayList<>();
    private final List<double[]> pins = new ArrayList<>();

    /** Call it after each warm-up iteration. */
    void learn(State state, Posterior posterior, RandomGenerator random) {
        PartlyCentred[] fields = posterior.fields;
        double[] information = posterior.information(state);
        CorrelationFactor correlation = new CorrelationFactor(information.length, state.correlation);
        pins.add(IntStream.range(0, information.length)
                .mapToDouble(k -> {
                    double odds = information[k] * correlation.lower(k, k) * state.factorSd(k);
                    return odds / (1 + odds);
                })
                .toArray());
        double[] counts = state.structure.householdsByPlace();
        estimates.add(IntStream.range(0, fields.length)
                .mapToDouble(g -> {
                    double[] precisions = counts.clone();
                    Vectors.scale(precisions, information(state, g) * Math.exp(2 * state.logSd[g]));
                    fields[g].moveTo(0, state.logRange[g]);
                    return fields[g].pinned(precisions, random);
                })
                .toArray());
    }

    /** In one household's answers, on the field's value, with the household's noise unknown. */
    private static double information(State state, int field) {
        int factor = state.structure.spatial[field].factor();
        double onScore = ANSWER_INFORMATION
                * Arrays.stream(state.structure.loadingsOf[factor])
                        .mapToDouble(l -> state.loadings[l] * state.loadings[l])
                        .sum();
        return onScore / (1 + onScore);
    }

    /** By the estimates since the last call. */
    void apply(Posterior posterior) {
        if (!estimates.isEmpty()) {
            for (int g = 0; g < posterior.fields.length; g++) {
                posterior.fields[g].centre((int) lowQuantile(estimates, g));
            }
            Arrays.setAll(posterior.pins, k -> lowQuantile(pins, k));
        }
        estimates.clear();
        pins.clear();
    }

    private static double lowQuantile(List<double[]> rows, int column) {
        return Vectors.quantile(
                rows.stream().mapToDouble(row -> row[column]).sorted().toArray(), QUANTILE);
    }

    void persist(Ledger ledger, Posterior posterior) {
        ledger.rows(estimates, posterior.fields.length);
        ledger.rows(pins, posterior.pins.length);
        ledger.doubles(posterior.pins);
        for (PartlyCentred field : posterior.fields) {
            field.centre(ledger.count(field.centred()));
        }
    }
}
