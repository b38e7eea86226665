package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.StateCodec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.ItemTerm;

/** A point of the posterior in the terms of {@link ModelSpec}'s formula. Mutable, and owned by one chain. */
final class State {
    final Structure structure;
    final double[] easiness;
    final double[] loadings;
    final double[] logSd;
    final double[] logRange;

    /** By item: the unconstrained coordinates of its ancillary parameters, as its {@link ItemTerm} takes them. */
    final double[][] ancillary;

    /** By link: the multiple of the field's values that its factor takes. */
    final double[] ratio;

    /** By factor, then column of the design. A smooth effect's cosine terms are in units of their prior sd. */
    final double[] effects;

    final double[] logSmoothSd;

    /** As {@link CorrelationFactor} takes them. */
    final double[] correlation;

    /** By field, then place: the sd times the unit field. */
    final double[][] field;

    /** By factor; empty if the model has no cluster effects. */
    final double[] logClusterSd;

    /** The same, and then by cluster: the effect u. */
    final double[][] clusterEffects;

    /** By factor, then household: the household noise v. */
    final double[][] noise;

    State(Structure structure) {
        this.structure = structure;
        easiness = new double[structure.items];
        loadings = new double[structure.loadings.length];
        logSd = new double[structure.spatial.length];
        logRange = new double[structure.spatial.length];
        ancillary = Arrays.stream(structure.terms)
                .map(term -> new double[term.coordinateCount()])
                .toArray(double[][]::new);
        ratio = new double[structure.links.length];
        effects = new double[structure.effects.size()];
        logSmoothSd = new double[structure.smooths.size()];
        correlation = new double[structure.correlations()];
        field = new double[structure.spatial.length][structure.places.size()];
        logClusterSd = new double[structure.clusteredFactors()];
        clusterEffects = new double[logClusterSd.length][structure.clusterSizes.length];
        noise = new double[structure.factors][structure.households];
    }

    /** The sd of a factor's noise, its cluster effects and the fields that it is the first to have. */
    double factorSd(int factor) {
        double variance = 1 + clusterVariance(factor);
        for (int g : structure.fieldsOf[factor]) {
            variance += Math.exp(2 * logSd[g]);
        }
        return Math.sqrt(variance);
    }

    /** It is 0 if the model has no cluster effects. */
    double clusterVariance(int factor) {
        return structure.hasClusters() ? Math.exp(2 * logClusterSd[factor]) : 0;
    }

    /** The log of a field's sd over that of its first factor. */
    double logShare(int own) {
        return logSd[own] - Math.log(factorSd(structure.spatial[own].factor()));
    }

    /** The multiple of a field's values that a factor takes. */
    double mixing(int factor, int own) {
        for (int link = 0; link < ratio.length; link++) {
            if (structure.links[link].factor() == factor && structure.links[link].field() == own) {
                return ratio[link];
            }
        }
        return structure.spatial[own].factor() == factor ? 1 : 0;
    }

    /** What turns an entry of {@link #effects} into a regression coefficient. */
    double effectScale(int effect) {
        int smooth = structure.effects.get(effect).smooth();
        return smooth < 0 ? 1 : Math.exp(logSmoothSd[smooth]);
    }

    /** Overwrites {@code scores} with theta for every household. */
    void scores(int factor, double[] scores) {
        System.arraycopy(noise[factor], 0, scores, 0, scores.length);
        addFields(factor, scores);
        addEffects(factor, scores);
        if (structure.hasClusters()) {
            structure.addByCluster(scores, 1, clusterEffects[factor]);
        }
    }

    /** By cluster: the mean over its households of a factor's fields and its covariates' effects. */
    double[] clusterRests(int factor) {
        double[] rests = new double[structure.households];
        addFields(factor, rests);
        addEffects(factor, rests);
        return structure.clusterMeans(rests);
    }

    private void addFields(int factor, double[] scores) {
        for (int g = 0; g < field.length; g++) {
            double weight = mixing(factor, g);
            double[] values = field[g];
            for (int i = 0; weight != 0 && i < scores.length; i++) {
                scores[i] += weight * values[structure.placeOf[i]];
            }
        }
    }

    void addEffects(int factor, double[] scores) {
        int width = structure.design.length;
        for (int column = 0; column < width; column++) {
            int effect = factor * width + column;
            Vectors.addScaled(scores, effects[effect] * effectScale(effect), structure.design[column]);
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
        double log = Math.log(Math.abs(multiplier));
        for (int loading : structure.loadingsOf[factor]) {
            loadings[loading] /= multiplier;
        }
        Vectors.scale(noise[factor], multiplier);
        if (structure.hasClusters()) {
            Vectors.scale(clusterEffects[factor], multiplier);
            logClusterSd[factor] += log;
        }
        for (int g : structure.fieldsOf[factor]) {
            Vectors.scale(field[g], multiplier);
            logSd[g] += log;
        }
        Arrays.setAll(ratio, link -> ratio[link] * Math.pow(multiplier, power(link, factor)));
        for (int e = factor * structure.design.length; e < (factor + 1) * structure.design.length; e++) {
            effects[e] *= structure.effects.get(e).smooth() < 0 ? multiplier : Math.signum(multiplier);
        }
        Arrays.setAll(
                logSmoothSd, s -> logSmoothSd[s] + (structure.smooths.get(s).factor() == factor ? log : 0));
    }

    /** The log prior of what {@link #rescale} would make of all but the noise, with the Jacobian of that change. */
    double rescaledLogPrior(int factor, double multiplier) {
        double log = Math.log(Math.abs(multiplier));
        double sum = 0;
        for (int loading : structure.loadingsOf[factor]) {
            sum += structure.loadings[loading].prior().logDensity(loadings[loading] / multiplier) - log;
        }
        for (int g : structure.fieldsOf[factor]) {
            sum += structure.spatial[g].spec().sd().logDensity(logSd[g] + log);
        }
        if (structure.hasClusters()) {
            sum += structure.clusterSdPriors[factor].logDensity(logClusterSd[factor] + log);
        }
        for (int link = 0; link < ratio.length; link++) {
            int power = power(link, factor);
            sum += NormalPrior.STANDARD.logDensity(ratio[link] * Math.pow(multiplier, power)) + power * log;
        }
        for (int e = factor * structure.design.length; e < (factor + 1) * structure.design.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            sum += effect.smooth() < 0 ? effect.prior().logDensity(effects[e] * multiplier) + log : 0;
        }
        for (int s = 0; s < logSmoothSd.length; s++) {
            Structure.Smooth smooth = structure.smooths.get(s);
            sum += smooth.factor() == factor ? smooth.prior().uncutLogDensity(logSmoothSd[s] + log) : 0;
        }
        return sum;
    }

    /** The power of a factor's multiplier by which a link's ratio changes: 1 for the link's factor, and -1 for its field's. */
    private int power(int link, int factor) {
        Structure.Link joined = structure.links[link];
        return joined.factor() == factor ? 1 : structure.spatial[joined.field()].factor() == factor ? -1 : 0;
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

    /**
     * Draws a shift d of the factors' level, and lowers each easiness so that no predictor changes once the caller has raised
     * factor k by d times {@code riseOfFactor(k)}. The full conditional of d is normal: the product of the priors of the
     * easiness and of the caller's part, whose log density has this slope and precision at d = 0.
     */
    double drawRise(IntToDoubleFunction riseOfFactor, double slope, double precision, RandomGenerator random) {
        double[] rises = new double[structure.items];
        for (int l = 0; l < loadings.length; l++) {
            rises[structure.loadings[l].item()] +=
                    loadings[l] * riseOfFactor.applyAsDouble(structure.loadings[l].factor());
        }
        double totalSlope = slope;
        double totalPrecision = precision;
        for (int item = 0; item < rises.length; item++) {
            NormalPrior prior = structure.easinessPriors[item];
            totalPrecision += Math.pow(rises[item] / prior.sd(), 2);
            totalSlope -= rises[item] * prior.slope(easiness[item]);
        }
        double rise = totalSlope / totalPrecision + random.nextGaussian() / Math.sqrt(totalPrecision);
        Vectors.addScaled(easiness, -rise, rises);
        return rise;
    }

    /** The first derivative of the noise's log density at t = 0 as one factor's noise becomes v - t direction, and minus the second. */
    double[] noiseAlong(int factor, double[] direction) {
        double[] precision = new CorrelationFactor(structure.factors, correlation).precision()[factor];
        double slope = 0;
        for (int other = 0; other < structure.factors; other++) {
            slope += precision[other] * Vectors.dot(direction, noise[other]);
        }
        return new double[] {slope, precision[factor] * Vectors.dot(direction, direction)};
    }

    void persist(StateCodec codec) {
        codec.rows(easiness, loadings, logSd, logRange, ratio, effects, logSmoothSd, logClusterSd, correlation);
        Stream.of(ancillary, field, clusterEffects, noise).forEach(codec::rows);
    }
}
