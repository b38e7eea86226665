package org.latentmap.internal.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.latentmap.api.Comparison;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;

/** Scores how well each of several fits to the same data predicts that data. */
public interface Scorer {
    /** What is left out, one at a time, such as "respondent". */
    String unit();

    /** The id of each such unit. */
    List<String> ids();

    /** Scores the fit that has this place in the list. */
    Score score(int fit, Monitor monitor);

    /**
     * The criteria of one fit.
     *
     * @param blocks of spatial block cross-validation, if that was asked for
     * @param logLikelihoods gives a row for each draw, with an entry for each unit
     */
    record Score(Dic dic, Elpd waic, Elpd loo, Optional<Elpd> blocks, Supplier<Stream<double[]>> logLikelihoods) {}

    /** For a family that has no spatial cross-validation. */
    static void refuseFolds(Comparison comparison, String family) {
        if (comparison.folds().isPresent()) {
            throw new BadInputException(
                    "--folds is for fits made by fit or map, and these were made by " + family + ". Leave it out.");
        }
    }
}
