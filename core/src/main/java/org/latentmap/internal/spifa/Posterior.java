package org.latentmap.internal.spifa;

import java.util.Arrays;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;

/** The model's log posterior in {@link Coordinates}, with its gradient by the chain rule. */
final class Posterior implements Target {
    final PartlyCentred[] fields;

    private final Structure structure;
    private final Likelihood likelihood;
    private final Coordinates at;
    private final Coordinates slope;
    private final State state;
    private final double[] placeGradient;

    /** To hold the ranges halves the fields' work, and leaves it to other steps to move them. */
    Posterior(Structure structure, boolean holdRanges) {
        this.structure = structure;
        fields = Arrays.stream(structure.spatial)
                .map(each -> new PartlyCentred(
                        holdRanges
                                ? each.field().newHeldTransform()
                                : each.field().newTransform(),
                        structure.places.size()))
                .toArray(PartlyCentred[]::new);
        likelihood = new Likelihood(structure);
        at = new Coordinates(structure, holdRanges);
        slope = new Coordinates(structure, holdRanges);
        state = new State(structure);
        placeGradient = new double[structure.places.size()];
    }

    @Override
    public int dimension() {
        return at.dimension();
    }

    void encode(State from, double[] position) {
        at.encode(from, fields);
        at.writeTo(position);
    }

    void decode(double[] position, State to) {
        at.readFrom(position);
        at.decode(to, fields);
    }

    double deviance(State of) {
        return -2 * likelihood.evaluate(of, true);
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
        double logLikelihood = evaluate(position, gradient, true);
        return logLikelihood == Double.NEGATIVE_INFINITY ? logLikelihood : logLikelihood + logPrior();
    }

    @Override
    public boolean gradient(double[] position, double[] gradient) {
        return evaluate(position, gradient, false) != Double.NEGATIVE_INFINITY;
    }

    private double evaluate(double[] position, double[] gradient, boolean withValue) {
        at.readFrom(position);
        if (fieldLogPrior() == Double.NEGATIVE_INFINITY) {
            return Double.NEGATIVE_INFINITY;
        }
        at.decode(state, fields);
        double logLikelihood = likelihood.evaluate(state, withValue);
        pullBackItems();
        for (int g = 0; g < fields.length; g++) {
            pullBackField(g);
        }
        pullBackEffects();
        pullBackNoise();
        pullBackFactorSds();
        slope.writeTo(gradient);
        return logLikelihood;
    }

    private double fieldLogPrior() {
        double sum = 0;
        for (int g = 0; g < fields.length; g++) {
            FieldSpec spec = structure.spatial[g].spec();
            sum += spec.sd().logDensity(at.logSd[g]) + spec.range().logDensity(at.logRange[g]);
        }
        return sum;
    }

    private double logPrior() {
        double sum = fieldLogPrior()
                + new CorrelationFactor(structure.factors, at.correlation).logPrior(structure.model.lkj())
                - 0.5 * Vectors.dot(at.ratio, at.ratio);
        for (int item = 0; item < structure.items; item++) {
            sum += structure.easinessPriors[item].logDensity(at.easiness[item])
                    + structure.terms[item].logPrior(at.shape[item]);
        }
        for (int k = 0; k < structure.factors; k++) {
            double factorSd = state.factorSd(k);
            for (int l : structure.loadingsOf[k]) {
                sum += structure.loadings[l].logPrior(state.loadings[l], factorSd);
            }
            sum -= 0.5 * Vectors.dot(at.u[k], at.u[k]);
        }
        for (int e = 0; e < at.effects.length; e++) {
            sum += structure.effects.get(e).prior().logDensity(at.effects[e]);
        }
        for (int s = 0; s < at.logSmoothSd.length; s++) {
            sum += structure.smooths.get(s).prior().uncutLogDensity(at.logSmoothSd[s]);
        }
        for (PartlyCentred field : fields) {
            sum += field.logPrior();
        }
        return sum;
    }

    private void pullBackItems() {
        for (int item = 0; item < structure.items; item++) {
            slope.easiness[item] =
                    likelihood.easinessGradient[item] + structure.easinessPriors[item].slope(at.easiness[item]);
            System.arraycopy(likelihood.shapeGradient[item], 0, slope.shape[item], 0, slope.shape[item].length);
        }
        for (int k = 0; k < structure.factors; k++) {
            double factorSd = state.factorSd(k);
            for (int l : structure.loadingsOf[k]) {
                slope.loadings[l] =
                        structure.loadings[l].slope(state.loadings[l], factorSd, likelihood.loadingGradient[l]);
            }
        }
    }

    private void pullBackField(int g) {
        int factor = structure.spatial[g].factor();
        FieldSpec spec = structure.spatial[g].spec();
        double sd = Math.exp(at.logSd[g]);
        Arrays.fill(placeGradient, 0);
        addByPlace(factor, 1);
        for (int link = 0; link < structure.links.length; link++) {
            if (structure.links[link].field() == g) {
                int other = structure.links[link].factor();
                addByPlace(other, at.ratio[link]);
                slope.ratio[link] =
                        Vectors.dot(likelihood.scoreGradient[other], state.fieldAtHouseholds(g)) - at.ratio[link];
            }
        }
        slope.logSd[g] = Vectors.dot(placeGradient, state.field[g]) + spec.sd().slope(at.logSd[g]);

        Vectors.scale(placeGradient, sd);
        slope.logRange[g] =
                fields[g].pullBack(placeGradient, slope.white[g]) + spec.range().slope(at.logRange[g]);
        slope.logSd[g] += fields[g].logSdSlope();
    }

    /** A field's sd also acts through its factor's sd, in whose units the loadings and the centred values are. */
    private void pullBackFactorSds() {
        for (int k = 0; k < structure.factors; k++) {
            double through = 0;
            for (int l : structure.loadingsOf[k]) {
                through += structure.loadings[l].slopeInLogSd(state.loadings[l], likelihood.loadingGradient[l]);
            }
            for (int g : structure.fieldsOf[k]) {
                through -= fields[g].logSdSlope();
            }
            for (int g : structure.fieldsOf[k]) {
                double share = Math.exp(at.logSd[g]) / state.factorSd(k);
                slope.logSd[g] += through * share * share;
            }
        }
    }

    private void addByPlace(int factor, double weight) {
        double[] scoreGradient = likelihood.scoreGradient[factor];
        for (int i = 0; i < scoreGradient.length; i++) {
            placeGradient[structure.placeOf[i]] += weight * scoreGradient[i];
        }
    }

    private void pullBackEffects() {
        Arrays.setAll(slope.logSmoothSd, s -> structure.smooths.get(s).prior().slope(at.logSmoothSd[s]));
        for (int e = 0; e < at.effects.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            double pull = state.effectScale(e)
                    * Vectors.dot(likelihood.scoreGradient[effect.factor()], structure.design[effect.column()]);
            slope.effects[e] = pull + effect.prior().slope(at.effects[e]);
            if (effect.smooth() >= 0) {
                slope.logSmoothSd[effect.smooth()] += pull * at.effects[e];
            }
        }
    }

    private void pullBackNoise() {
        int factors = structure.factors;
        CorrelationFactor factor = new CorrelationFactor(factors, at.correlation);
        double[][] lowerGradient = new double[factors][factors];
        for (int l = 0; l < factors; l++) {
            Arrays.fill(slope.u[l], 0);
            Vectors.addScaled(slope.u[l], -1, at.u[l]);
            for (int k = l; k < factors; k++) {
                Vectors.addScaled(slope.u[l], factor.lower(k, l), likelihood.scoreGradient[k]);
                lowerGradient[k][l] = Vectors.dot(likelihood.scoreGradient[k], at.u[l]);
            }
        }
        double[] gradient = factor.pullBack(lowerGradient, structure.model.lkj());
        System.arraycopy(gradient, 0, slope.correlation, 0, gradient.length);
    }
}
