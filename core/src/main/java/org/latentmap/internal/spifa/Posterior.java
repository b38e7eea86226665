package org.latentmap.internal.spifa;

import java.util.Arrays;
import org.latentmap.internal.field.Field;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;

/** The model's log posterior in {@link Coordinates}, with its gradient by the chain rule. */
final class Posterior implements Target {
    private final Structure structure;
    private final Field.Transform[] transforms;
    private final ProbitLikelihood likelihood;
    private final Coordinates at;
    private final Coordinates slope;
    private final State state;
    private final double[][] scores;
    private final double[] placeGradient;

    Posterior(Structure structure) {
        this.structure = structure;
        transforms = structure.newTransforms();
        likelihood = new ProbitLikelihood(structure);
        at = new Coordinates(structure);
        slope = new Coordinates(structure);
        state = new State(structure);
        scores = new double[structure.factors][structure.households];
        placeGradient = new double[structure.places.size()];
    }

    @Override
    public int dimension() {
        return at.dimension();
    }

    void encode(State from, double[] position) {
        at.encode(from, transforms);
        at.writeTo(position);
    }

    void decode(double[] position, State to) {
        at.readFrom(position);
        at.decode(to, transforms);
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
        at.decode(state, transforms);
        for (int k = 0; k < structure.factors; k++) {
            state.scores(k, scores[k]);
        }
        double logLikelihood = likelihood.evaluate(state.easiness, state.loadings, scores, withValue);
        pullBackItems();
        for (int g = 0; g < transforms.length; g++) {
            pullBackField(g);
        }
        pullBackNoise();
        slope.writeTo(gradient);
        return logLikelihood;
    }

    private double fieldLogPrior() {
        double sum = 0;
        for (int g = 0; g < transforms.length; g++) {
            FieldSpec spec = structure.spatial[g].spec();
            sum += spec.sd().logDensity(at.logSd[g]) + spec.range().logDensity(at.logRange[g]);
        }
        return sum;
    }

    private double logPrior() {
        double sum = fieldLogPrior()
                + new CorrelationFactor(structure.factors, at.correlation).logPrior(structure.model.lkj());
        for (int item = 0; item < structure.items; item++) {
            sum += structure.easinessPriors[item].logDensity(at.easiness[item]);
        }
        for (int k = 0; k < structure.factors; k++) {
            double jacobian = -structure.loadingsOf[k].length * Math.log(state.factorSd(k));
            sum += state.loadingLogPrior(k, 1) + jacobian - 0.5 * Vectors.dot(at.u[k], at.u[k]);
        }
        for (double[] white : at.white) {
            sum -= 0.5 * Vectors.dot(white, white);
        }
        return sum;
    }

    private void pullBackItems() {
        for (int item = 0; item < structure.items; item++) {
            slope.easiness[item] =
                    likelihood.easinessGradient[item] + structure.easinessPriors[item].slope(at.easiness[item]);
        }
        for (int k = 0; k < structure.factors; k++) {
            double factorSd = state.factorSd(k);
            for (int l : structure.loadingsOf[k]) {
                double prior = structure.loadings[l].prior().slope(state.loadings[l]);
                slope.loadings[l] = (likelihood.loadingGradient[l] + prior) / factorSd;
            }
        }
    }

    private void pullBackField(int g) {
        int factor = structure.spatial[g].factor();
        FieldSpec spec = structure.spatial[g].spec();
        double sd = Math.exp(at.logSd[g]);
        Arrays.fill(placeGradient, 0);
        double[] scoreGradient = likelihood.scoreGradient[factor];
        for (int i = 0; i < scoreGradient.length; i++) {
            placeGradient[structure.placeOf[i]] += scoreGradient[i];
        }

        // A larger sd also shrinks the model's loadings, through the factor's sd and its Jacobian.
        double throughLoadings = 0;
        for (int l : structure.loadingsOf[factor]) {
            throughLoadings -= slope.loadings[l] * at.loadings[l] + 1;
        }
        slope.logSd[g] = Vectors.dot(placeGradient, state.field[g])
                + throughLoadings * sd * sd / (1 + sd * sd)
                + spec.sd().slope(at.logSd[g]);

        Vectors.scale(placeGradient, sd);
        slope.logRange[g] = transforms[g].pullBack(placeGradient, slope.white[g])
                + spec.range().slope(at.logRange[g]);
        Vectors.addScaled(slope.white[g], -1, at.white[g]);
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
