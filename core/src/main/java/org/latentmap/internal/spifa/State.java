package org.latentmap.internal.spifa;

import java.util.OptionalInt;
import org.latentmap.internal.numeric.Vectors;

/** A point of the posterior in the terms of {@link ModelSpec}'s formula. Mutable, and owned by one chain. */
final class State {
    final Structure structure;
    final double[] easiness;
    final double[] loadings;
    final double[] logSd;
    final double[] logRange;

    /** As {@link CorrelationFactor} takes them. */
    final double[] correlation;

    /** By field, then place: the sd times the unit field. */
    final double[][] field;

    /** By factor, then household: v. */
    final double[][] noise;

    State(Structure structure) {
        this.structure = structure;
        easiness = new double[structure.items];
        loadings = new double[structure.loadings.length];
        logSd = new double[structure.spatial.length];
        logRange = new double[structure.spatial.length];
        correlation = new double[structure.correlations()];
        field = new double[structure.spatial.length][structure.places.size()];
        noise = new double[structure.factors][structure.households];
    }

    /** The factor's sd in the population: sqrt(1 + field sd²). */
    double factorSd(int factor) {
        OptionalInt own = structure.fieldOf(factor);
        return own.isPresent() ? Math.sqrt(1 + Math.exp(2 * logSd[own.getAsInt()])) : 1;
    }

    /** Overwrites {@code scores} with theta for every household. */
    void scores(int factor, double[] scores) {
        System.arraycopy(noise[factor], 0, scores, 0, scores.length);
        OptionalInt own = structure.fieldOf(factor);
        if (own.isPresent()) {
            double[] values = field[own.getAsInt()];
            for (int i = 0; i < scores.length; i++) {
                scores[i] += values[structure.placeOf[i]];
            }
        }
    }

    double[] fieldAtHouseholds(int own) {
        double[] values = new double[structure.households];
        for (int i = 0; i < values.length; i++) {
            values[i] = field[own][structure.placeOf[i]];
        }
        return values;
    }

    /** Multiplies a factor by a number and divides its loadings by it, which leaves the likelihood as it is. */
    void rescale(int factor, double multiplier) {
        for (int loading : structure.loadingsOf[factor]) {
            loadings[loading] /= multiplier;
        }
        Vectors.scale(noise[factor], multiplier);
        structure.fieldOf(factor).ifPresent(own -> {
            Vectors.scale(field[own], multiplier);
            logSd[own] += Math.log(Math.abs(multiplier));
        });
    }

    /** Moves to the mirror image in which the factor runs the other way. */
    void reflect(int factor) {
        rescale(factor, -1);
        for (int other = 0; other < structure.factors; other++) {
            if (other != factor) {
                correlation[CorrelationFactor.index(Math.max(factor, other), Math.min(factor, other))] *= -1;
            }
        }
    }

    /** The log prior of a factor's loadings if they were multiplied by a number. */
    double loadingLogPrior(int factor, double multiplier) {
        double sum = 0;
        for (int loading : structure.loadingsOf[factor]) {
            sum += structure.loadings[loading].prior().logDensity(multiplier * loadings[loading]);
        }
        return sum;
    }
}
