package org.latentmap.internal.survey;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.ScaleVariable;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Phi;
import org.latentmap.internal.simd.Lanes;

/**
 * A continuous item: on its standardised {@link Item.Scale}, the answer is N(eta, sd²). The one ancillary parameter is that
 * residual sd, and its coordinate is its logarithm.
 */
public record NormalLikelihood(Item item) implements ItemLikelihood {
    /** The answers have sd 1, of which the factors explain a part. */
    public static final LogNormalPrior USUAL_RESIDUAL_SD = new LogNormalPrior(0.6, 0.5);

    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    @Override
    public int ancillaryCount() {
        return 1;
    }

    @Override
    public List<Variable> variables() {
        return List.of(
                new Variable(Variables.easiness(item.name()), (easiness, ancillary) -> easiness),
                new Variable(Variables.residualSd(item.name()), (easiness, ancillary) -> ancillary[0]));
    }

    @Override
    public boolean takesEffort() {
        return false;
    }

    @Override
    public NormalPrior usualEasinessPrior(ItemAnswers answers) {
        return NormalPrior.STANDARD;
    }

    @Override
    public Optional<ScaleVariable> ancillaryVariable() {
        return Optional.of(new ScaleVariable(Variables.residualSd(item.name()), USUAL_RESIDUAL_SD));
    }

    @Override
    public Start start(ItemAnswers answers) {
        return new Start(0, new double[1]);
    }

    @Override
    public ItemTerm term(ItemAnswers answers, Function<ScaleVariable, LogNormalPrior> priors) {
        return new Term(
                answers.padded(answer -> answer, 0),
                answers.padded(answer -> 1, 0),
                priors.apply(ancillaryVariable().orElseThrow()));
    }

    @Override
    public ItemResponse response(double[] ancillary) {
        return new Response(ancillary[0]);
    }

    @Override
    public DoubleBinaryOperator expectation(double[] ancillary) {
        return (mean, variance) -> item.scale().expected(mean, variance + ancillary[0] * ancillary[0]);
    }

    @Override
    public boolean hasLongTailedExpectation() {
        return false;
    }

    @Override
    public LatentResponses latentResponses(ItemAnswers answers) {
        return LatentResponses.ofValues(answers);
    }

    @Override
    public DoubleUnaryOperator values() {
        return answer -> item.scale().expected(answer, 0);
    }

    @Override
    public Optional<String> label(float answer) {
        return Optional.empty();
    }

    @Override
    public double logJacobian(float answer) {
        return item.scale().logJacobian(answer);
    }

    @Override
    public Map<String, Object> settings() {
        return Map.of("transform", item.scale().log() ? "log" : "none");
    }

    @Override
    public ItemWording wording() {
        return ItemWording.plain(item, item.type().label() + (item.scale().log() ? " (log)" : ""));
    }

    private static final class Response implements ItemResponse {
        private final double sd;

        /** That of the answer, with the sd of eta if it is averaged over. */
        private double totalSd;

        private double residual;
        private boolean missing;

        Response(double sd) {
            this.sd = sd;
        }

        @Override
        public ItemResponse at(float answer, double eta) {
            return set(answer, eta, sd);
        }

        @Override
        public ItemResponse averaged(float answer, double mean, double variance) {
            return set(answer, mean, Math.sqrt(sd * sd + variance));
        }

        private ItemResponse set(float answer, double eta, double answerSd) {
            missing = Float.isNaN(answer);
            totalSd = answerSd;
            residual = (answer - eta) / totalSd;
            return this;
        }

        @Override
        public double logDensity() {
            return missing ? 0 : -0.5 * residual * residual - Math.log(totalSd) - LOG_ROOT_TWO_PI;
        }

        @Override
        public double slope() {
            return missing ? 0 : residual / totalSd;
        }

        @Override
        public double curvature() {
            return missing ? 0 : 1 / (totalSd * totalSd);
        }

        @Override
        public double roughProbability(float answer, double eta) {
            return Float.isNaN(answer) ? 1 : 0;
        }

        @Override
        public double maxNewtonStep() {
            return Double.POSITIVE_INFINITY;
        }

        @Override
        public double information(double eta) {
            return 1 / (sd * sd);
        }

        /** The chance of an answer above the survey's mean. */
        @Override
        public double characteristic(double eta) {
            return Phi.value(eta / sd);
        }

        @Override
        public float simulate(double eta, RandomGenerator random) {
            return (float) (eta + sd * random.nextGaussian());
        }
    }

    /** A household's entry of {@code given} is 1 if it answered and else 0, which multiplies its term away. */
    private record Term(float[] answers, float[] given, LogNormalPrior sdPrior) implements ItemTerm {
        @Override
        public int coordinateCount() {
            return 1;
        }

        @Override
        public double[] ancillary(double[] logSd) {
            return new double[] {Math.exp(logSd[0])};
        }

        @Override
        public double logPrior(double[] logSd) {
            return sdPrior.uncutLogDensity(logSd[0]);
        }

        /** The sampler's rules were tuned with a continuous answer counted like a probit one. */
        @Override
        public double typicalInformation(double[] logSd) {
            return PROBIT_INFORMATION;
        }

        @Override
        public double replaceBySlopes(double[] predictors, double[] logSd, double[] logSdSlope, boolean withValue) {
            double precision = Math.exp(-2 * logSd[0]);
            double squares = 0;
            double count = 0;
            for (int i = 0; i < predictors.length; i++) {
                double residual = given[i] * (answers[i] - predictors[i]);
                count += given[i];
                squares += residual * residual;
                predictors[i] = residual * precision;
            }
            logSdSlope[0] = squares * precision - count + sdPrior.slope(logSd[0]);
            return withValue ? -0.5 * squares * precision - count * (logSd[0] + LOG_ROOT_TWO_PI) : 0;
        }

        @Override
        public double replaceBySlopes(
                float[] predictors, double[] logSd, double[] logSdSlope, Lanes lanes, float[][] scratch) {
            float precision = (float) Math.exp(-2 * logSd[0]);
            for (int i = 0; i < predictors.length; i++) {
                predictors[i] = precision * given[i] * (answers[i] - predictors[i]);
            }
            logSdSlope[0] =
                    lanes.dot(predictors, predictors) / precision - lanes.dot(given, given) + sdPrior.slope(logSd[0]);
            return lanes.dot(predictors, given);
        }
    }
}
