package org.latentmap.internal.spifa;

import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Vectors;

/**
 * How one factor's noise is written for a trajectory. With e a household's white noise, its score is rest + C[k,k] e, where
 * the rest is the fields, the effects and the earlier factors' noise. The coordinate is
 *
 * <pre>u = (1 - pin) e + pin score / factorSd</pre>
 *
 * <p>The pin is about the share of e that the household's answers settle. Whatever moves the rest at a fixed u then moves the
 * score only as far as the answers allow, and the noise takes up the difference.
 *
 * @param pins by household, padded with zeros
 * @param diagonal C[k,k]
 */
record Blend(float[] pins, double perSd, double diagonal) {
    static Blend of(float[] pins, int factor, State state, CorrelationFactor correlation) {
        return new Blend(pins, 1 / state.factorSd(factor), correlation.lower(factor, factor));
    }

    /** The slope of u in e at a fixed rest is 1 plus this times the pin. */
    double excess() {
        return diagonal * perSd - 1;
    }

    /** Replaces the scores by the coordinates. */
    void encode(double[] white, double[] scores) {
        for (int i = 0; i < scores.length; i++) {
            scores[i] = (1.0 - pins[i]) * white[i] + pins[i] * perSd * scores[i];
        }
    }

    /** Replaces the rest by the white noise. */
    void decode(double[] coordinates, double[] rest) {
        double excess = excess();
        for (int i = 0; i < rest.length; i++) {
            rest[i] = (coordinates[i] - pins[i] * perSd * rest[i]) / (1 + excess * pins[i]);
        }
    }

    /** Of all households' e in their u. */
    double logJacobian() {
        LogProduct product = new LogProduct();
        for (float pin : pins) {
            product.times(1 + excess() * pin);
        }
        return -product.log();
    }

    /**
     * Turns the slopes in e into those in u, and the slopes in the scores into those in the rest.
     *
     * @param whiteSlopes with the part through the scores included
     */
    void pullBack(
            double[] whiteSlopes, double[] scoreSlopes, double[] scores, double[] white, int factor, Pulls pulls) {
        double excess = excess();
        double along = 0;
        double jacobian = 0;
        for (int i = 0; i < scores.length; i++) {
            double inverse = 1 / (1 + excess * pins[i]);
            whiteSlopes[i] *= inverse;
            scoreSlopes[i] -= pins[i] * perSd * whiteSlopes[i];
            along += pins[i] * whiteSlopes[i] * scores[i];
            jacobian += pins[i] * inverse;
        }
        setPulls(pulls, factor, Vectors.dot(scoreSlopes, white), along, jacobian);
    }

    /**
     * Sets the pulls on the factor's sd and on C[k,k], from sums over the households.
     *
     * @param direct of the slope in the rest times e
     * @param along of the pin times the slope in u times the score
     * @param jacobian of the pin times the slope of e in u
     */
    void setPulls(Pulls pulls, int factor, double direct, double along, double jacobian) {
        pulls.logFactorSd[factor] = perSd * (along + diagonal * jacobian);
        pulls.lower[factor][factor] = direct - perSd * jacobian;
    }
}
