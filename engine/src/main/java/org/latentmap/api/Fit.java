package org.latentmap.api;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A fitted model, which holds all that predictions need. Immutable and thread-safe. */
public interface Fit {
    /** What messages and comparisons call it: the file that it was read from, or the data that it was fitted to. */
    String name();

    /** The same fit under another name, to tell fits to the same data apart in a comparison. */
    Fit named(String name);

    /** Whether the chains agree and are long enough. A preview never counts as converged. */
    boolean converged();

    /** What was noticed while the data were read and fitted, after a warning that the fit has not converged if that is so. */
    List<Warning> warnings();

    /** The posterior of each item and covariance parameter, as in summary.csv. */
    List<Parameter> parameters();

    /**
     * The posterior of one parameter, such as {@code range[factor1]}.
     *
     * @throws IllegalArgumentException if there is none of that name
     */
    Parameter parameter(String name);

    /** Saves the fit, so that {@link Latentmap#read} or {@code latentmap predict} can open it. A file of that name is replaced. */
    void write(Path file) throws IOException;

    /** The posterior of one parameter. A diagnostic that is not available is NaN. */
    interface Parameter {
        /** Such as {@code loading[q3,factor1]}. */
        String name();

        /** The posterior mean. */
        double mean();

        /** The posterior standard deviation. */
        double sd();

        /** The 2.5% quantile. */
        double lower();

        /** The posterior median. */
        double median();

        /** The 97.5% quantile. */
        double upper();

        /** The rank-normalised R-hat, which is below 1.01 where the chains agree. */
        double rhat();

        /** The smaller of the bulk and tail effective sample sizes, which should be above 400. */
        double ess();

        /** A new array of the draws, by chain and then iteration. */
        double[][] draws();
    }
}
