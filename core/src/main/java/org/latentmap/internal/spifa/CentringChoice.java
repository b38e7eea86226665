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
 * Learns in warm-up how many of a field's places to centre. It takes a low quantile of the estimates, since a centred place
 * makes a funnel wherever the field may be weak.
 */
final class CentringChoice {
    /** About the information in a probit answer on its predictor. */
    private static final double ANSWER_INFORMATION = 0.45;

    private static final double QUANTILE = 0.2;

    private final List<double[]> estimates = new ArrayList<>();

    /** Call it after each warm-up iteration. */
    void learn(State state, PartlyCentred[] fields, RandomGenerator random) {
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
    void apply(PartlyCentred[] fields) {
        for (int g = 0; g < fields.length && !estimates.isEmpty(); g++) {
            int own = g;
            fields[g].centre((int) Vectors.quantile(
                    estimates.stream().mapToDouble(each -> each[own]).sorted().toArray(), QUANTILE));
        }
        estimates.clear();
    }

    void persist(Ledger ledger, PartlyCentred[] fields) {
        ledger.rows(estimates, fields.length);
        for (PartlyCentred field : fields) {
            field.centre(ledger.count(field.centred()));
        }
    }
}
