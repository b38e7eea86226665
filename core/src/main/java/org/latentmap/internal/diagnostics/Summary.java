package org.latentmap.internal.diagnostics;

import org.latentmap.internal.numeric.Vectors;

/** One variable's posterior, with its central 95% interval. A diagnostic that is not available is NaN. */
public record Summary(
        String variable,
        double mean,
        double sd,
        double lower,
        double median,
        double upper,
        double rhat,
        double essBulk,
        double essTail) {

    public static Summary of(String variable, double[][] chains) {
        Ranks ranks = new Ranks(chains);
        double[] sorted = ranks.sorted;
        Convergence convergence = Convergence.of(chains, ranks);
        return new Summary(
                variable,
                Vectors.mean(sorted),
                Math.sqrt(Vectors.variance(sorted)),
                Vectors.quantile(sorted, 0.025),
                Vectors.quantile(sorted, 0.5),
                Vectors.quantile(sorted, 0.975),
                convergence.rhat(),
                convergence.essBulk(),
                convergence.essTail());
    }

    /** The smaller of the bulk and tail effective sample sizes. */
    public double ess() {
        return Math.min(essBulk, essTail);
    }

    public boolean converged() {
        return Diagnostic.of(this).passes();
    }
}
