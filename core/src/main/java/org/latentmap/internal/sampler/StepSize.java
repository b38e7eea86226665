package org.latentmap.internal.sampler;

/** Dual averaging of the log step size, with the constants of Hoffman and Gelman (2014), JMLR 15:1593, section 3.2. */
final class StepSize {
    /** The step varies from trajectory to trajectory, which covers the stiffer regions that a higher target would. */
    private static final double TARGET_ACCEPTANCE = 0.78;

    private double centre = Math.log(0.1);
    private double logStep = centre;
    private double logAverage = centre;
    private double meanShortfall;
    private int count;

    void learn(double acceptance) {
        count++;
        meanShortfall += (TARGET_ACCEPTANCE - acceptance - meanShortfall) / (count + 10);
        logStep = centre - Math.sqrt(count) / 0.05 * meanShortfall;
        logAverage += Math.pow(count, -0.75) * (logStep - logAverage);
    }

    /** Starts afresh from the step learnt so far, as is due when the metric has changed. */
    void restart() {
        centre = logAverage;
        logStep = logAverage;
        meanShortfall = 0;
        count = 0;
    }

    double current() {
        return Math.exp(logStep);
    }

    double settled() {
        return Math.exp(logAverage);
    }

    void persist(Ledger ledger) {
        centre = ledger.number(centre);
        logStep = ledger.number(logStep);
        logAverage = ledger.number(logAverage);
        meanShortfall = ledger.number(meanShortfall);
        count = ledger.count(count);
    }
}
