package org.latentmap.internal.spifa;

import java.util.Arrays;
import org.latentmap.internal.model.FieldSpec;

/**
 * The gradient of the log likelihood and of the fields' log priors, with respect to the parameters of a {@link State} that
 * all households share. {@link #pullBack} turns it into the gradient in {@link Coordinates} by the chain rule, and adds that
 * of the other priors. Serves one thread.
 */
final class ParameterGradient {
    final double[] easiness;
    final double[] loadings;

    /** By item: with respect to the coordinates of its ancillary parameters, with their prior's part included. */
    final double[][] ancillary;

    /** The part that comes from the field being its sd times a field of unit variance. */
    final double[] logSd;

    /** With respect to {@link State#logShare}, on which the field's parametrisation depends. */
    final double[] logShare;

    /** With respect to the log of each factor's sd, on which its {@link PartialCentring} and {@link ClusterCentring} depend. */
    final double[] logFactorSd;

    /** At a fixed sd of the factor. */
    final double[] logClusterSd;

    final double[] logRange;
    final double[] ratio;

    /** With respect to the regression coefficients. */
    final double[] effects;

    /** With respect to the entries of the {@link CorrelationFactor}. */
    final double[][] lower;

    private final Structure structure;

    ParameterGradient(Structure structure) {
        this.structure = structure;
        easiness = new double[structure.items];
        loadings = new double[structure.loadings.length];
        ancillary = Arrays.stream(structure.terms)
                .map(term -> new double[term.coordinateCount()])
                .toArray(double[][]::new);
        logSd = new double[structure.spatial.length];
        logShare = new double[logSd.length];
        logRange = new double[logSd.length];
        logFactorSd = new double[structure.factors];
        logClusterSd = new double[structure.clusteredFactors()];
        ratio = new double[structure.links.length];
        effects = new double[structure.effects.size()];
        lower = new double[structure.factors][structure.factors];
    }

    /** Overwrites the slopes in all coordinates but those of the fields' values, the noise and the cluster effects. */
    void pullBack(State state, CorrelationFactor correlation, Coordinates slope) {
        for (int item = 0; item < structure.items; item++) {
            slope.easiness[item] = easiness[item] + structure.easinessPriors[item].slope(state.easiness[item]);
            System.arraycopy(ancillary[item], 0, slope.ancillary[item], 0, ancillary[item].length);
        }
        for (int g = 0; g < logSd.length; g++) {
            FieldSpec spec = structure.spatial[g].spec();
            slope.logSd[g] = logSd[g] + logShare[g] + spec.sd().slope(state.logSd[g]);
            slope.logRange[g] = logRange[g] + spec.range().slope(state.logRange[g]);
        }
        for (int link = 0; link < ratio.length; link++) {
            slope.ratio[link] = ratio[link] - state.ratio[link];
        }
        for (int k = 0; k < structure.factors; k++) {
            pullBackFactor(state, k, slope);
        }
        pullBackEffects(state, slope);
        System.arraycopy(
                correlation.pullBack(lower, structure.model.lkj()), 0, slope.correlation, 0, slope.correlation.length);
    }

    /** The sds of fields and clusters also act through their factor's sd, in whose units the loadings and the centred values are. */
    private void pullBackFactor(State state, int factor, Coordinates slope) {
        double factorSd = state.factorSd(factor);
        double through = logFactorSd[factor];
        for (int l : structure.loadingsOf[factor]) {
            slope.loadings[l] = structure.loadings[l].slope(state.loadings[l], factorSd, loadings[l]);
            through += structure.loadings[l].slopeInLogSd(state.loadings[l], loadings[l]);
        }
        for (int g : structure.fieldsOf[factor]) {
            through -= logShare[g];
        }
        for (int g : structure.fieldsOf[factor]) {
            double share = Math.exp(state.logSd[g]) / factorSd;
            slope.logSd[g] += through * share * share;
        }
        if (structure.hasClusters()) {
            slope.logClusterSd[factor] = logClusterSd[factor]
                    + structure.clusterSdPriors[factor].slope(state.logClusterSd[factor])
                    + through * state.clusterVariance(factor) / (factorSd * factorSd);
        }
    }

    private void pullBackEffects(State state, Coordinates slope) {
        for (int s = 0; s < slope.logSmoothSd.length; s++) {
            slope.logSmoothSd[s] = structure.smooths.get(s).prior().slope(state.logSmoothSd[s]);
        }
        for (int e = 0; e < effects.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            double ofEffect = state.effectScale(e) * effects[e];
            slope.effects[e] = ofEffect + effect.prior().slope(state.effects[e]);
            if (effect.smooth() >= 0) {
                slope.logSmoothSd[effect.smooth()] += ofEffect * state.effects[e];
            }
        }
    }
}
