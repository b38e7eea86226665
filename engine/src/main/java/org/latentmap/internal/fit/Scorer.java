package org.latentmap.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.api.Comparison;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;

/** Scores how well each of several fits to the same data predicts that data. */
public interface Scorer {
    /**
     * What the report says of a family's criteria. All but the unit are whole sentences.
     *
     * @param unit what is left out, one at a time, such as "respondent"
     * @param leftOut what a unit is predicted from
     * @param dic how the DIC is defined
     * @param unreliable what to do about units whose leave-one-out estimate is unreliable
     */
    record Wording(String unit, String leftOut, String dic, String unreliable) {}

    Wording wording();

    /** The id of each unit. */
    List<String> ids();

    /** Scores the fit that has this place in the list. */
    Score score(int fit, Monitor monitor);

    /**
     * The criteria of one fit.
     *
     * @param blocks of spatial block cross-validation, if that was asked for
     * @param logLikelihoods gives a row for each draw, with an entry for each unit
     */
    record Score(Dic dic, Elpd waic, Elpd loo, Optional<Elpd> blocks, Supplier<Stream<double[]>> logLikelihoods) {
        /** From the log likelihoods by unit, then draw, with no cross-validation. */
        public static Score of(Dic dic, double[][] byUnit) {
            return new Score(
                    dic,
                    Elpd.waic(byUnit),
                    Elpd.loo(byUnit),
                    Optional.empty(),
                    () -> IntStream.range(0, byUnit[0].length)
                            .mapToObj(draw -> Arrays.stream(byUnit)
                                    .mapToDouble(unit -> unit[draw])
                                    .toArray()));
        }
    }

    /** How many draws to score: 2,000, or fewer to keep to 5 million values, but never fewer than 200. */
    static int drawsFor(int units) {
        return Math.max(200, Math.min(2000, 5_000_000 / units));
    }

    /** For a family that has no spatial cross-validation. */
    static void refuseFolds(Comparison comparison, String family) {
        if (comparison.folds().isPresent()) {
            throw new BadInputException(
                    "--folds is for fits made by fit or map, and these were made by " + family + ". Leave it out.");
        }
    }
}
