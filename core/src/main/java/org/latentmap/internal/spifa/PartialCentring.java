package org.latentmap.internal.spifa;

import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;

/**
 * The coordinates of one factor's household noise in a trajectory, between the non-centred and the centred parametrisation.
 * With e a household's standard normal noise and C the Cholesky factor of the correlation, its score is rest + C[k,k] e.
 * The rest is the fields, the covariates' and cluster's effects, and the earlier factors' noise. The coordinate is
 *
 * <pre>u = (1 - w) e + w score / factorSd</pre>
 *
 * <p>The weight w is about the share of e's prior variance that the household's answers remove. Whatever moves the rest at a
 * fixed u then moves the score only as far as the answers allow, and the noise takes up the difference.
 *
 * @param centringWeights w by household, padded with zeros
 * @param perSd 1 / factorSd
 * @param diagonal C[k,k]
 */
record PartialCentring(float[] centringWeights, double perSd, double diagonal) {
    static PartialCentring of(float[] centringWeights, int factor, State state, CorrelationFactor correlation) {
        return new PartialCentring(centringWeights, 1 / state.factorSd(factor), correlation.lower(factor, factor));
    }

    /** The slope of u in e at a fixed rest is 1 plus this times w. */
    double excess() {
        return diagonal * perSd - 1;
    }

    /** Replaces the scores by the coordinates. */
    void encode(double[] white, double[] scores) {
        for (int i = 0; i < scores.length; i++) {
            scores[i] = (1.0 - centringWeights[i]) * white[i] + centringWeights[i] * perSd * scores[i];
        }
    }

    /** Replaces the rest by the white noise. */
    void decode(double[] coordinates, double[] rest) {
        double excess = excess();
        for (int i = 0; i < rest.length; i++) {
            rest[i] = (coordinates[i] - centringWeights[i] * perSd * rest[i]) / (1 + excess * centringWeights[i]);
        }
    }

    /** Of all households' e in their u. */
    double logJacobian() {
        LogProduct product = new LogProduct();
        for (float weight : centringWeights) {
            product.times(1 + excess() * weight);
        }
        return -product.log();
    }

    /**
     * Turns the slopes in e into those in u, and the slopes in the scores into those in the rest.
     *
     * @param whiteSlopes with the part through the scores included
     */
    void pullBack(
            double[] whiteSlopes,
            double[] scoreSlopes,
            double[] scores,
            double[] white,
            int factor,
            ParameterGradient parameterSlopes) {
        double excess = excess();
        double along = 0;
        double jacobian = 0;
        for (int i = 0; i < scores.length; i++) {
            double inverse = 1 / (1 + excess * centringWeights[i]);
            whiteSlopes[i] *= inverse;
            scoreSlopes[i] -= centringWeights[i] * perSd * whiteSlopes[i];
            along += centringWeights[i] * whiteSlopes[i] * scores[i];
            jacobian += centringWeights[i] * inverse;
        }
        setGradient(parameterSlopes, factor, Vectors.dot(scoreSlopes, white), along, jacobian);
    }

    /**
     * Sets the slopes in the factor's sd and in C[k,k], from sums over the households.
     *
     * @param direct of the slope in the rest times e
     * @param along of w times the slope in u times the score
     * @param jacobian of w times the slope of e in u
     */
    void setGradient(ParameterGradient parameterSlopes, int factor, double direct, double along, double jacobian) {
        parameterSlopes.logFactorSd[factor] = perSd * (along + diagonal * jacobian);
        parameterSlopes.lower[factor][factor] = direct - perSd * jacobian;
    }
}
