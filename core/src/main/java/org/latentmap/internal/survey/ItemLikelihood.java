package org.latentmap.internal.survey;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.ScaleVariable;

/**
 * The distribution of one item's answer given its linear predictor, eta = easiness + loadings' theta + offset, and all
 * else that depends on the item's type. Other code asks this interface and never looks at the type. No method has a default, so a new
 * type does not compile until it has answered every question. Immutable.
 *
 * <p>Beside its easiness and loadings, an item may have <em>ancillary</em> parameters, such as thresholds or a residual sd.
 * The sampler moves them in unconstrained <em>coordinates</em>, which {@link ItemTerm#ancillary} maps to them.
 */
public sealed interface ItemLikelihood permits ProbitLikelihood, NormalLikelihood, NegativeBinomialLikelihood {
    /** One of the item's rows in the summary of a fit. */
    record Variable(String name, Value value) {
        /** The variable's value in one draw. */
        public interface Value {
            double of(double easiness, double[] ancillary);
        }
    }

    /** The point around which the chains start. */
    record Start(double easiness, double[] coordinates) {}

    /** How many ancillary parameters a draw holds for the item. */
    int ancillaryCount();

    /** What the summary reports of the item, apart from its loadings. */
    List<Variable> variables();

    /** Whether the log of the survey's {@link Effort} is added to its predictor. */
    boolean takesEffort();

    /** The prior of the easiness in a model that gives it none. */
    NormalPrior usualEasinessPrior(ItemAnswers answers);

    /** What takes a prior among the ancillary parameters; empty if none of them is free. */
    Optional<ScaleVariable> ancillaryVariable();

    /** Rough estimates from the item's own answers. */
    Start start(ItemAnswers answers);

    /** The log likelihood of all the answers and its gradient, under the prior that the model gives the ancillary variable. */
    ItemTerm term(ItemAnswers answers, Function<ScaleVariable, LogNormalPrior> priors);

    /** The distribution of a single answer under these ancillary parameters. */
    ItemResponse response(double[] ancillary);

    /**
     * The mean answer in the survey's units, as a function of the mean and the variance of a normal eta. The function is
     * thread-safe.
     */
    DoubleBinaryOperator expectation(double[] ancillary);

    /** Whether that mean has so long a tail over the posterior that a map must show its median over the draws. */
    boolean hasLongTailedExpectation();

    /** The answers as observations of a normal variable, for starting values, exploration and the check of item fit. */
    LatentResponses latentResponses(ItemAnswers answers);

    /** The function that turns an answer, which is not missing, into a number in the survey's units. */
    DoubleUnaryOperator values();

    /** A discrete answer as the survey spells it. It is empty if the answer has a density rather than a probability. */
    Optional<String> label(float answer);

    /** What turns the log density of an answer, as the model sees it, into one in the survey's units. */
    double logJacobian(float answer);

    /** The keys of the item's entry in a model file, apart from its type. The values are strings or lists of them. */
    Map<String, Object> settings();

    /** How reports and maps speak of the item. */
    ItemWording wording();
}
