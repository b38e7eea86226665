package org.latentmap.internal.spifa;

/**
 * How one factor's noise is written for a trajectory. With e its white noise, the score is rest + C[k,k] e, where the rest
 * is the fields, the effects and the earlier factors' noise. The coordinate is
 *
 * <pre>u = (1 - pin) e + pin score / factorSd</pre>
 *
 * <p>The pin is about the share of e that the answers settle. Whatever moves the rest at a fixed u then moves the score only
 * as far as the answers allow, and the noise takes up the difference.
 *
 * @param pull the pin over the factor's sd
 * @param diagonal C[k,k]
 * @param stretch the slope of u in e, at a fixed rest
 */
record Blend(double pin, double pull, double diagonal, double stretch) {
    static Blend of(double pin, int factor, State state, CorrelationFactor correlation) {
        double pull = pin / state.factorSd(factor);
        double diagonal = correlation.lower(factor, factor);
        return new Blend(pin, pull, diagonal, 1 - pin + pull * diagonal);
    }

    /** Of all households' e in their u. */
    double logJacobian(int households) {
        return -households * Math.log(stretch);
    }

    /**
     * Sets the pull on the factor's sd, and adds the Jacobian's to that on C[k,k].
     *
     * @param along the slopes in u times the scores, summed
     */
    void addTo(Pulls pulls, int factor, double along, int households) {
        pulls.logFactorSd[factor] = pull * (along + households * diagonal / stretch);
        pulls.lower[factor][factor] -= households * pull / stretch;
    }
}
