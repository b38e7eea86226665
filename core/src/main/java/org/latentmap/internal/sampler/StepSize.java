package org.latentmap.internal.sampler;

/**
 * Finds the step size by stochastic approximation, and averages the later tries. Dual averaging
 * swings so widely in a short warm-up that its average is far smaller than the acceptance rate calls for.
 */
final class StepSize {
    /**
     * A higher target is often used to cope with regions of high curvature. Here the step varies at random from one
     * trajectory to the next, which serves the same end.
     */
    private static final double TARGET_ACCEPTANCE = 0.85;

    private double logStep = Math.log(0.2);
    private double logAverage = logStep;
    private int count;

    void learn(double acceptance) {
        count++;
        logStep += 2 * Math.pow(count + 1, -0.7) * (acceptance - TARGET_ACCEPTANCE);
        logAverage += 2.0 / (count + 1) * (logStep - logAverage);
    }

    /** Starts afresh from the step learnt so far, as is due when the metric has changed. */
    void restart() {
        count = 0;
    }

    double current() {
        return Math.exp(logStep);
    }

    double settled() {
        return Math.exp(logAverage);
    }

    void persist(StateCodec codec) {
        logStep = codec.number(logStep);
        logAverage = codec.number(logAverage);
        count = codec.count(count);
    }
}
