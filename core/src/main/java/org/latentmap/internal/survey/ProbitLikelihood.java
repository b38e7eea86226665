package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.ScaleVariable;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.LogPhi;
import org.latentmap.internal.numeric.NormalInterval;
import org.latentmap.internal.numeric.Phi;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;

/**
 * A binary or ordinal item, under the graded response model with a probit link: the answer is the number of thresholds that
 * lie below eta plus standard normal noise. The thresholds are the ancillary parameters. They have mean 0, since the easiness
 * carries their level, so a binary item's one threshold is 0. The coordinates are the logarithms of the gaps between them.
 */
public final class ProbitLikelihood implements ItemLikelihood {
    /** The prior of each gap between thresholds, in sds of the noise. */
    public static final LogNormalPrior USUAL_GAP = new LogNormalPrior(0.7, 1);

    private final Item item;
    private final int categories;
    private final boolean binary;

    ProbitLikelihood(Item item) {
        this.item = item;
        categories = item.labels().size();
        binary = categories == 2;
    }

    /** A category's number if all labels are numbers, and else its rank from 1. A binary item has 0 and 1. */
    private double[] categoryValues() {
        List<String> labels = item.labels();
        boolean numbers = labels.stream().allMatch(label -> label.matches("-?\\d+(\\.\\d+)?"));
        return IntStream.range(0, categories)
                .mapToDouble(k -> binary ? k : numbers ? Double.parseDouble(labels.get(k)) : k + 1)
                .toArray();
    }

    @Override
    public int ancillaryCount() {
        return categories - 1;
    }

    /** An ordinal item's easiness is taken into its thresholds. */
    @Override
    public List<Variable> variables() {
        if (binary) {
            return List.of(new Variable(Variables.easiness(item.name()), (easiness, thresholds) -> easiness));
        }
        return IntStream.range(0, categories - 1)
                .mapToObj(k -> new Variable(
                        Variables.threshold(item.name(), k + 1), (easiness, thresholds) -> thresholds[k] - easiness))
                .toList();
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
        return binary ? Optional.empty() : Optional.of(new ScaleVariable(Variables.thresholds(item.name()), USUAL_GAP));
    }

    @Override
    public Start start(ItemAnswers answers) {
        double[] thresholds = marginalThresholds(answers);
        double[] logGaps = new double[thresholds.length - 1];
        Arrays.setAll(logGaps, k -> Math.log(thresholds[k + 1] - thresholds[k]));
        return new Start(-Vectors.mean(thresholds), logGaps);
    }

    /** The normal quantiles of the cumulative shares. Half an answer more in each category keeps them finite and apart. */
    private double[] marginalThresholds(ItemAnswers answers) {
        int[] frequencies = answers.frequencies(categories);
        double total = Arrays.stream(frequencies).sum() + categories / 2.0;
        double[] thresholds = new double[categories - 1];
        double below = 0;
        for (int k = 0; k < thresholds.length; k++) {
            below += frequencies[k] + 0.5;
            thresholds[k] = StandardNormal.quantile(below / total);
        }
        return thresholds;
    }

    @Override
    public ItemTerm term(ItemAnswers answers, Function<ScaleVariable, LogNormalPrior> priors) {
        return binary
                ? new BinaryTerm(answers.padded(answer -> 2 * answer - 1, 0))
                : new OrdinalTerm(
                        answers.padded(answer -> answer, -1),
                        categories - 2,
                        priors.apply(ancillaryVariable().orElseThrow()));
    }

    @Override
    public ItemResponse response(double[] thresholds) {
        return new Response(thresholds);
    }

    @Override
    public DoubleBinaryOperator expectation(double[] thresholds) {
        double[] values = categoryValues();
        return (mean, variance) -> expected(thresholds, values, mean, variance);
    }

    /** The mean of the categories' values, where eta is normal with this mean and variance. */
    private static double expected(double[] thresholds, double[] values, double mean, double variance) {
        double inverseSd = 1 / Math.sqrt(1 + variance);
        double sum = values[0];
        for (int k = 0; k < thresholds.length; k++) {
            sum += (values[k + 1] - values[k]) * Phi.value((mean - thresholds[k]) * inverseSd);
        }
        return sum;
    }

    @Override
    public boolean hasLongTailedExpectation() {
        return false;
    }

    @Override
    public LatentResponses latentResponses(ItemAnswers answers) {
        return LatentResponses.ofIntervals(answers, marginalThresholds(answers));
    }

    @Override
    public DoubleUnaryOperator values() {
        double[] values = categoryValues();
        return answer -> values[(int) answer];
    }

    @Override
    public Optional<String> label(float answer) {
        return Optional.of(item.labels().get((int) answer));
    }

    @Override
    public double logJacobian(float answer) {
        return 0;
    }

    @Override
    public Map<String, Object> settings() {
        return Map.of("levels", item.labels());
    }

    @Override
    public ItemWording wording() {
        if (!binary) {
            return ItemWording.plain(item, item.type().label());
        }
        return new ItemWording(
                item.type().label(),
                "probability",
                "Probability that " + item.name() + " is " + item.labels().get(1),
                Optional.empty(),
                Optional.empty(),
                Optional.of(new ItemWording.TableRow(
                        "How common a yes is: easiness",
                        "For the binary items. Above zero, an average respondent more likely says yes than no.",
                        Variables.easiness(item.name()))));
    }

    static final class Response implements ItemResponse {
        private final double[] thresholds;
        private final NormalInterval interval = new NormalInterval();

        // The bounds between which the noise gives the answer.
        private double low;
        private double high;
        private boolean missing;

        /** One over the sd of the noise, with that of eta if it is averaged over. */
        private double inverseSd;

        Response(double[] thresholds) {
            this.thresholds = thresholds;
        }

        @Override
        public ItemResponse at(float answer, double eta) {
            return set(answer, eta, 1);
        }

        @Override
        public ItemResponse averaged(float answer, double mean, double variance) {
            return set(answer, mean, 1 / Math.sqrt(1 + variance));
        }

        private ItemResponse set(float answer, double eta, double scale) {
            missing = Float.isNaN(answer);
            inverseSd = scale;
            if (!missing) {
                int category = (int) answer;
                low = category == 0 ? Double.NEGATIVE_INFINITY : (thresholds[category - 1] - eta) * scale;
                high = category == thresholds.length ? Double.POSITIVE_INFINITY : (thresholds[category] - eta) * scale;
                interval.set(low, high);
            }
            return this;
        }

        @Override
        public double logDensity() {
            return missing ? 0 : interval.log();
        }

        @Override
        public double slope() {
            return missing ? 0 : (-interval.lowSlope() - interval.highSlope()) * inverseSd;
        }

        @Override
        public double curvature() {
            if (missing) {
                return 0;
            }
            double edges = (Double.isInfinite(low) ? 0 : low * interval.lowSlope())
                    + (Double.isInfinite(high) ? 0 : high * interval.highSlope());
            return Math.max(0, edges * inverseSd * inverseSd + slope() * slope());
        }

        @Override
        public double roughProbability(float answer, double eta) {
            if (Float.isNaN(answer)) {
                return 1;
            }
            int category = (int) answer;
            return (category == thresholds.length ? 1 : Phi.value(thresholds[category] - eta))
                    - (category == 0 ? 0 : Phi.value(thresholds[category - 1] - eta));
        }

        /** The log density is close to a parabola wherever it is steep. */
        @Override
        public double maxNewtonStep() {
            return Double.POSITIVE_INFINITY;
        }

        @Override
        public double information(double eta) {
            return IntStream.rangeClosed(0, thresholds.length)
                    .mapToDouble(category -> Math.exp(at(category, eta).logDensity()) * slope() * slope())
                    .sum();
        }

        /** The expected category, from 0 for the lowest to 1 for the highest. */
        @Override
        public double characteristic(double eta) {
            double[] evenly = new double[thresholds.length + 1];
            Arrays.setAll(evenly, rank -> (double) rank / thresholds.length);
            return expected(thresholds, evenly, eta, 0);
        }

        @Override
        public float simulate(double eta, RandomGenerator random) {
            double latent = eta + random.nextGaussian();
            int category = 0;
            while (category < thresholds.length && latent > thresholds[category]) {
                category++;
            }
            return category;
        }
    }

    /** The likelihood is Phi(sign eta). The sign is 1 for yes and -1 for no, and its 0 multiplies a missing answer away. */
    private record BinaryTerm(float[] signs) implements ItemTerm {
        @Override
        public int coordinateCount() {
            return 0;
        }

        @Override
        public double[] ancillary(double[] none) {
            return new double[1];
        }

        @Override
        public double logPrior(double[] none) {
            return 0;
        }

        @Override
        public double typicalInformation(double[] none) {
            return PROBIT_INFORMATION;
        }

        @Override
        public double replaceBySlopes(double[] predictors, double[] none, double[] noSlopes, boolean withValue) {
            if (!withValue) {
                for (int i = 0; i < predictors.length; i++) {
                    predictors[i] = signs[i] * LogPhi.roughSlope(signs[i] * predictors[i]);
                }
                return 0;
            }
            double sum = 0;
            for (int i = 0; i < predictors.length; i++) {
                double sign = signs[i];
                sum += sign * sign * LogPhi.value(sign * predictors[i]);
                predictors[i] = sign * LogPhi.slope(sign * predictors[i]);
            }
            return sum;
        }

        @Override
        public double replaceBySlopes(
                float[] predictors, double[] none, double[] noSlopes, Lanes lanes, float[][] scratch) {
            return lanes.probitSlopes(signs, predictors);
        }
    }

    /** The likelihood of category c is Phi(bounds[c + 1] - eta) - Phi(bounds[c] - eta). A missing answer is -1. */
    private record OrdinalTerm(float[] answers, int gaps, LogNormalPrior gapPrior) implements ItemTerm {
        /** It stands in for an infinite bound in single precision. */
        private static final double FAR = 1000;

        @Override
        public int coordinateCount() {
            return gaps;
        }

        @Override
        public double[] ancillary(double[] logGaps) {
            double[] thresholds = new double[gaps + 1];
            for (int k = 0; k < gaps; k++) {
                thresholds[k + 1] = thresholds[k] + Math.exp(logGaps[k]);
            }
            Vectors.shift(thresholds, -Vectors.mean(thresholds));
            return thresholds;
        }

        @Override
        public double logPrior(double[] logGaps) {
            return Arrays.stream(logGaps).map(gapPrior::uncutLogDensity).sum();
        }

        @Override
        public double typicalInformation(double[] logGaps) {
            return PROBIT_INFORMATION;
        }

        @Override
        public double replaceBySlopes(double[] predictors, double[] logGaps, double[] gapSlopes, boolean withValue) {
            double[] bounds = bounds(logGaps, Double.POSITIVE_INFINITY);
            double[] boundSlopes = new double[bounds.length];
            NormalInterval interval = new NormalInterval();
            double sum = 0;
            for (int i = 0; i < predictors.length; i++) {
                if (answers[i] < 0) {
                    predictors[i] = 0;
                    continue;
                }
                int category = (int) answers[i];
                interval.set(bounds[category] - predictors[i], bounds[category + 1] - predictors[i]);
                sum += withValue ? interval.log() : 0;
                boundSlopes[category] += interval.lowSlope();
                boundSlopes[category + 1] += interval.highSlope();
                predictors[i] = -interval.lowSlope() - interval.highSlope();
            }
            pullBack(boundSlopes, logGaps, gapSlopes);
            return sum;
        }

        @Override
        public double replaceBySlopes(
                float[] predictors, double[] logGaps, double[] gapSlopes, Lanes lanes, float[][] scratch) {
            double[] boundSlopes = new double[gaps + 3];
            lanes.intervalSlopes(answers, Vectors.toFloats(bounds(logGaps, FAR)), predictors, boundSlopes, scratch);
            pullBack(boundSlopes, logGaps, gapSlopes);
            return -Vectors.sum(boundSlopes);
        }

        /** The thresholds, between {@code -outer} and {@code outer}. */
        private double[] bounds(double[] logGaps, double outer) {
            double[] bounds = new double[gaps + 3];
            System.arraycopy(ancillary(logGaps), 0, bounds, 1, gaps + 1);
            bounds[0] = -outer;
            bounds[gaps + 2] = outer;
            return bounds;
        }

        /** The chain rule from the bounds to the log gaps. It adds the prior's slope. */
        private void pullBack(double[] boundSlopes, double[] logGaps, double[] gapSlopes) {
            // A gap raises every threshold above it, and the centring then lowers them all.
            double average = Vectors.sum(boundSlopes) / (gaps + 1);
            double above = 0;
            for (int k = gaps - 1; k >= 0; k--) {
                above += boundSlopes[k + 2] - average;
                gapSlopes[k] = above * Math.exp(logGaps[k]) + gapPrior.slope(logGaps[k]);
            }
        }
    }
}
