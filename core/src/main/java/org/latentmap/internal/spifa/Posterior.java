package org.latentmap.internal.spifa;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.field.PartlyCentred;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.Target;
import org.latentmap.internal.simd.Lanes;

/** The model's log posterior in {@link Coordinates}, with its gradient by the chain rule. */
final class Posterior implements Target {
    /** A field is weak if the data pin down less than this share of its places. */
    private static final double WEAK = 0.04;

    private static final double COVARIANCE_STEP_MULTIPLE = 2.5;
    private static final double FIELD_STEP_MULTIPLE = 1.2;

    final PartlyCentred[] fields;

    /** By factor; empty if the model has no cluster effects. */
    final ClusterCentring[] clusterCentrings;

    /** By factor, then household: the weights of its {@link PartialCentring}. */
    final float[][] centringWeights;

    private final Structure structure;
    private final boolean exact;
    private final Likelihood likelihood;
    private final @Nullable SinglePrecisionGradient singlePrecision;
    private final ParameterGradient parameterSlopes;
    private final Coordinates at;
    private final Coordinates slope;
    private final State state;
    private final double[] placeGradient;

    /**
     * @param exact false for a preview. A preview's steps are already long, so none is lengthened further, and its first
     *     steps are kept short because it accepts almost any trajectory.
     */
    Posterior(Structure structure, boolean exact) {
        this.structure = structure;
        this.exact = exact;
        fields = Arrays.stream(structure.spatial)
                .map(each -> new PartlyCentred(each.field().newTransform(), structure.places.size()))
                .toArray(PartlyCentred[]::new);
        clusterCentrings = IntStream.range(0, structure.clusteredFactors())
                .mapToObj(k -> new ClusterCentring(structure, k))
                .toArray(ClusterCentring[]::new);
        centringWeights = new float[structure.factors][Lanes.padded(structure.households)];
        likelihood = new Likelihood(structure);
        parameterSlopes = new ParameterGradient(structure);
        at = new Coordinates(structure);
        slope = new Coordinates(structure);
        state = new State(structure);
        placeGradient = new double[structure.places.size()];
        int globals = at.globals;
        singlePrecision = structure
                .rules
                .lanes()
                .map(lanes -> new SinglePrecisionGradient(structure, globals, clusterCentrings, lanes))
                .orElse(null);
    }

    @Override
    public int dimension() {
        return at.dimension();
    }

    /** Whether the gradients inside a trajectory are in single precision. */
    boolean hasSinglePrecisionGradient() {
        return singlePrecision != null;
    }

    /**
     * Whether there are many places, and every field is weak. What mixes slowest is then the
     * division of a factor's variance between its field and the household noise.
     */
    boolean hasWeakFields() {
        int places = structure.places.size();
        return structure.hasManyPlaces()
                && Arrays.stream(fields)
                        .allMatch(field -> field.parametrisation().centred() < WEAK * places);
    }

    /**
     * With many places, the households' coordinates limit the step size. The parameters and values of weak fields tolerate
     * longer steps than their learnt scales give them, and they mix slowest, so they get a multiple.
     */
    @Override
    public double stepMultiple(int coordinate) {
        double stepMultiple = at.isOfCovariance(coordinate)
                ? COVARIANCE_STEP_MULTIPLE
                : at.isOfField(coordinate) ? FIELD_STEP_MULTIPLE : 1;
        return exact && stepMultiple > 1 && hasWeakFields() ? stepMultiple : 1;
    }

    /**
     * The first scales come from one gradient, which may be small by chance and so give too long a step. In a preview they
     * are capped at a few times the posterior sd of a parameter that all n households inform, which is about 1 / sqrt(n).
     */
    @Override
    public double firstScale(int coordinate) {
        return exact || coordinate >= at.globals ? 1 : 3 / Math.sqrt(structure.households);
    }

    void encode(State from, double[] position) {
        at.encode(from, fields, clusterCentrings, centringWeights);
        at.writeTo(position, position.length);
    }

    void decode(double[] position, State to) {
        at.readFrom(position, position.length);
        at.decode(to, fields, clusterCentrings, centringWeights);
    }

    double deviance(State of) {
        return -2 * likelihood.evaluate(of, parameterSlopes, true);
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
        double logLikelihood = evaluate(position, gradient, true);
        return logLikelihood == Double.NEGATIVE_INFINITY ? logLikelihood : logLikelihood + logPrior();
    }

    @Override
    public boolean gradient(double[] position, double[] gradient) {
        if (singlePrecision == null) {
            return evaluate(position, gradient, false) != Double.NEGATIVE_INFINITY;
        }
        at.readFrom(position, at.globals);
        if (boundedLogPrior() == Double.NEGATIVE_INFINITY) {
            return false;
        }
        at.decodeGlobals(state);
        CorrelationFactor correlation = new CorrelationFactor(structure.factors, at.correlation);
        singlePrecision.evaluate(position, state, correlation, fields, centringWeights, parameterSlopes, gradient);
        parameterSlopes.pullBack(state, correlation, slope);
        slope.writeTo(gradient, at.globals);
        return true;
    }

    private double evaluate(double[] position, double[] gradient, boolean withValue) {
        at.readFrom(position, position.length);
        if (boundedLogPrior() == Double.NEGATIVE_INFINITY) {
            return Double.NEGATIVE_INFINITY;
        }
        at.decode(state, fields, clusterCentrings, centringWeights);
        double logLikelihood = likelihood.evaluate(state, parameterSlopes, withValue);
        CorrelationFactor correlation = new CorrelationFactor(structure.factors, at.correlation);
        for (int k = structure.factors - 1; k >= 0; k--) {
            pullBackNoise(k, correlation);
        }
        for (int k = 0; k < clusterCentrings.length; k++) {
            pullBackClusters(k);
        }
        for (int g = 0; g < fields.length; g++) {
            pullBackField(g);
        }
        for (int e = 0; e < parameterSlopes.effects.length; e++) {
            Structure.Effect effect = structure.effects.get(e);
            parameterSlopes.effects[e] =
                    Vectors.dot(likelihood.scoreGradient[effect.factor()], structure.design[effect.column()]);
        }
        parameterSlopes.pullBack(state, correlation, slope);
        slope.writeTo(gradient, gradient.length);
        return logLikelihood;
    }

    /** Of the parameters whose priors are cut off: the sds of fields and clusters, and the ranges. */
    private double boundedLogPrior() {
        double sum = 0;
        for (int g = 0; g < fields.length; g++) {
            FieldSpec spec = structure.spatial[g].spec();
            sum += spec.sd().logDensity(at.logSd[g]) + spec.range().logDensity(at.logRange[g]);
        }
        for (int k = 0; k < clusterCentrings.length; k++) {
            sum += structure.clusterSdPriors[k].logDensity(at.logClusterSd[k]);
        }
        return sum;
    }

    private double logPrior() {
        CorrelationFactor correlation = new CorrelationFactor(structure.factors, at.correlation);
        double sum =
                boundedLogPrior() + correlation.logPrior(structure.model.lkj()) - 0.5 * Vectors.dot(at.ratio, at.ratio);
        for (int item = 0; item < structure.items; item++) {
            sum += structure.easinessPriors[item].logDensity(at.easiness[item])
                    + structure.terms[item].logPrior(at.ancillary[item]);
        }
        for (int k = 0; k < structure.factors; k++) {
            double factorSd = state.factorSd(k);
            for (int l : structure.loadingsOf[k]) {
                sum += structure.loadings[l].logPrior(state.loadings[l], factorSd);
            }
            sum += PartialCentring.of(centringWeights[k], k, state, correlation).logJacobian()
                    - 0.5 * Vectors.dot(at.e[k], at.e[k]);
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
        for (ClusterCentring centring : clusterCentrings) {
            sum += centring.logPrior();
        }
        return sum;
    }

    /** The chain rule through a factor's cluster effects. It leaves the slopes with respect to the fields and the covariates' effects. */
    private void pullBackClusters(int factor) {
        double[] slopes = structure.clusterSums(likelihood.scoreGradient[factor]);
        clusterCentrings[factor].pullBack(slopes, parameterSlopes, slope.clusters[factor], 0);
        Arrays.setAll(slopes, c -> slopes[c] / structure.clusterSizes[c]);
        structure.addByCluster(likelihood.scoreGradient[factor], 1, slopes);
    }

    private void pullBackField(int g) {
        Arrays.fill(placeGradient, 0);
        addByPlace(structure.spatial[g].factor(), 1);
        for (int link = 0; link < structure.links.length; link++) {
            if (structure.links[link].field() == g) {
                int other = structure.links[link].factor();
                addByPlace(other, at.ratio[link]);
                parameterSlopes.ratio[link] = Vectors.dot(likelihood.scoreGradient[other], state.fieldAtHouseholds(g));
            }
        }
        parameterSlopes.logSd[g] = Vectors.dot(placeGradient, state.field[g]);
        Vectors.scale(placeGradient, Math.exp(at.logSd[g]));
        parameterSlopes.logRange[g] = fields[g].pullBack(at.white[g], placeGradient, slope.white[g]);
        parameterSlopes.logShare[g] = fields[g].logSdSlope();
    }

    private void addByPlace(int factor, double weight) {
        double[] scoreGradient = likelihood.scoreGradient[factor];
        for (int i = 0; i < scoreGradient.length; i++) {
            placeGradient[structure.placeOf[i]] += weight * scoreGradient[i];
        }
    }

    /**
     * The chain rule through a factor's household noise. It leaves the slopes with respect to the rest of the scores, as
     * {@link PartialCentring} defines that. Call it for the last factor first, since later factors use earlier ones' noise.
     */
    private void pullBackNoise(int own, CorrelationFactor correlation) {
        double[][] slopes = likelihood.scoreGradient;
        PartialCentring centring = PartialCentring.of(centringWeights[own], own, state, correlation);
        Arrays.fill(slope.u[own], 0);
        Vectors.addScaled(slope.u[own], -1, at.e[own]);
        for (int k = own; k < structure.factors; k++) {
            Vectors.addScaled(slope.u[own], correlation.lower(k, own), slopes[k]);
        }
        for (int k = own + 1; k < structure.factors; k++) {
            parameterSlopes.lower[k][own] = Vectors.dot(slopes[k], at.e[own]);
        }
        centring.pullBack(slope.u[own], slopes[own], likelihood.scores[own], at.e[own], own, parameterSlopes);
    }

    /** Its scores and their gradient hold until the next call of any method. */
    Likelihood likelihoodAt(State of) {
        likelihood.evaluate(of, parameterSlopes, false);
        return likelihood;
    }
}
