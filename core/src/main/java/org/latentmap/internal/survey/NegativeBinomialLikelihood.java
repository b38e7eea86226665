package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.model.NormalPrior;
import org.latentmap.internal.model.ScaleVariable;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Decay;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Variates;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.simd.Lanes;

/**
 * A count: negative binomial with mean mu = exp(eta) and variance mu + mu² / k, where eta includes the log of the effort.
 * The dispersion k is the one ancillary parameter, and its coordinate is log k. As k grows, the count becomes Poisson.
 * With z = log(mu / k) and p = 1 / (1 + exp(-z)),
 *
 * <pre>
 * log P(y)    = log C(y + k - 1, y) + y log p + k log(1 - p)
 * d / d eta   = y (1 - p) - k p
 * d / d log k = k (digamma(y + k) - digamma(k) + log(1 - p)) - d / d eta
 * </pre>
 */
record NegativeBinomialLikelihood(Item item) implements ItemLikelihood {
    /** Its central 95% runs from 0.16, which is very clumped, to 57, which is nearly Poisson for small counts. */
    private static final LogNormalPrior USUAL_DISPERSION = new LogNormalPrior(3, 1.5);

    /**
     * The prior is centred on the log of the mean count, and the easiness lies below that by half the variance of eta. It
     * must be wide, or the priors of many items would together push the factor's level away from 0.
     */
    private static final double USUAL_EASINESS_SD = 5;

    /** A spread of logarithms below this is rounding error. */
    private static final double NEGLIGIBLE = 1e-9;

    private String dispersion() {
        return "dispersion[" + item.name() + "]";
    }

    @Override
    public int ancillaryCount() {
        return 1;
    }

    @Override
    public List<Variable> variables() {
        return List.of(
                new Variable(Variables.easiness(item.name()), (easiness, ancillary) -> easiness),
                new Variable(dispersion(), (easiness, ancillary) -> ancillary[0]));
    }

    @Override
    public boolean takesEffort() {
        return true;
    }

    /** It is centred on the survey's own rate, so that the unit of effort moves the easiness and nothing else. */
    @Override
    public NormalPrior usualEasinessPrior(ItemAnswers answers) {
        return new NormalPrior(logRate(answers), USUAL_EASINESS_SD);
    }

    /** The log of the total count over the total effort. Half a count more keeps it finite. */
    private static double logRate(ItemAnswers answers) {
        double[] counts = answers.given();
        return counts.length == 0 ? 0 : Math.log(Vectors.sum(counts) + 0.5) - Vectors.logSumExp(answers.givenOffsets());
    }

    @Override
    public Optional<ScaleVariable> ancillaryVariable() {
        return Optional.of(new ScaleVariable(dispersion(), USUAL_DISPERSION));
    }

    /** A dispersion of 1 is lenient enough for the factors' first values, which are largely random. */
    @Override
    public Start start(ItemAnswers answers) {
        return new Start(logRate(answers), new double[1]);
    }

    @Override
    public ItemTerm term(ItemAnswers answers, Function<ScaleVariable, LogNormalPrior> priors) {
        return new Term(answers, priors.apply(ancillaryVariable().orElseThrow()));
    }

    @Override
    public ItemResponse response(double[] ancillary) {
        return new Response(ancillary[0]);
    }

    @Override
    public DoubleBinaryOperator expectation(double[] ancillary) {
        return (mean, variance) -> Math.exp(mean + variance / 2);
    }

    /**
     * The expectation grows as the exponential of a squared loading. A rare count hardly bounds its loading from above, so
     * the posterior mean of the expectation may be infinite, and an average of draws is then that of the largest few.
     */
    @Override
    public boolean hasLongTailedExpectation() {
        return true;
    }

    /** log(1 + count), less its linear regression on the log of the effort, and standardised. */
    @Override
    public LatentResponses latentResponses(ItemAnswers answers) {
        float[] counts = answers.values();
        int[] answered = IntStream.range(0, counts.length)
                .filter(i -> !Float.isNaN(counts[i]))
                .toArray();
        double[] logs = centred(
                Arrays.stream(answered).mapToDouble(i -> Math.log1p(counts[i])).toArray());
        double[] logEfforts = centred(answers.givenOffsets());
        double spread = Vectors.dot(logEfforts, logEfforts);
        if (spread > NEGLIGIBLE) {
            Vectors.addScaled(logs, -Vectors.dot(logs, logEfforts) / spread, logEfforts);
        }
        double sd = Math.sqrt(Vectors.dot(logs, logs) / logs.length);
        float[] values = counts.clone();
        for (int index = 0; index < answered.length; index++) {
            values[answered[index]] = sd > NEGLIGIBLE ? (float) (logs[index] / sd) : 0;
        }
        return LatentResponses.ofValues(new ItemAnswers(values));
    }

    private static double[] centred(double[] values) {
        Vectors.shift(values, -Vectors.mean(values));
        return values;
    }

    @Override
    public DoubleUnaryOperator values() {
        return count -> count;
    }

    @Override
    public Optional<String> label(float count) {
        return Optional.of(Long.toString((long) count));
    }

    @Override
    public double logJacobian(float count) {
        return 0;
    }

    @Override
    public Map<String, Object> settings() {
        return Map.of();
    }

    @Override
    public ItemWording wording() {
        return new ItemWording(
                item.type().label(),
                "expected",
                "Expected count of " + item.name(),
                Optional.of(
                        "For a count, the curve is the chance of at least one, at the median effort if the survey has one."),
                Optional.of("A count is explored as a continuous item: log(1 + count), less its trend in the log of any"
                        + " effort, standardised. That understates the loadings of rare counts."),
                Optional.of(new ItemWording.TableRow(
                        "How clumped the counts are: dispersion",
                        "Given the factors, a count of mean m has the variance m + m² / dispersion. Below 1 the counts"
                                + " are very clumped, and far above m they are nearly Poisson.",
                        dispersion())));
    }

    /** log C(y + k - 1, y), through the beta function, which keeps its digits where y or k is large. */
    private static double logCoefficient(double count, double dispersion) {
        return count == 0 ? 0 : -Math.log(count) - LogBeta.value(count, dispersion);
    }

    /** y log p + k log(1 - p), given z and exp(-|z|). In this form nothing overflows or cancels. */
    private static double logKernel(double count, double dispersion, double z, double decay) {
        return (z < 0 ? count * z : -dispersion * z) - (count + dispersion) * Math.log1p(decay);
    }

    /** y (1 - p) - k p, given the same. */
    private static double slope(double count, double dispersion, double z, double decay) {
        return (z < 0 ? count - dispersion * decay : count * decay - dispersion) / (1 + decay);
    }

    private static final class Response implements ItemResponse {
        private final double dispersion;
        private final double logDispersion;

        private float count = Float.NaN;
        private double logCoefficient;
        private double z;
        private double decay;

        /** Null at a given eta. */
        private @Nullable TrapezoidAverage average;

        Response(double dispersion) {
            this.dispersion = dispersion;
            logDispersion = Math.log(dispersion);
        }

        @Override
        public ItemResponse at(float answer, double eta) {
            // An integral asks about one answer many times, and the coefficient is the costly part.
            if (answer != count && !Float.isNaN(answer)) {
                logCoefficient = logCoefficient(answer, dispersion);
            }
            count = answer;
            average = null;
            z = eta - logDispersion;
            decay = Decay.of(Math.abs(z));
            return this;
        }

        @Override
        public ItemResponse averaged(float answer, double mean, double variance) {
            average = TrapezoidAverage.of(this, answer, mean, variance);
            return this;
        }

        @Override
        public double logDensity() {
            if (average != null) {
                return average.logDensity();
            }
            return Float.isNaN(count) ? 0 : logCoefficient + logKernel(count, dispersion, z, decay);
        }

        @Override
        public double slope() {
            if (average != null) {
                return average.slope();
            }
            return Float.isNaN(count) ? 0 : NegativeBinomialLikelihood.slope(count, dispersion, z, decay);
        }

        /** (y + k) p (1 - p). */
        @Override
        public double curvature() {
            if (average != null) {
                return average.curvature();
            }
            return Float.isNaN(count) ? 0 : (count + dispersion) * decay / ((1 + decay) * (1 + decay));
        }

        @Override
        public double roughProbability(float answer, double eta) {
            return Float.isNaN(answer) ? 1 : 0;
        }

        /**
         * The log density is nearly straight in both tails, where a full step overshoots. Over a step t the curvature grows
         * at most by the factor exp(t), so the density still rises while exp(t) - 1 - t is below t², which holds up to 1.79.
         */
        @Override
        public double maxNewtonStep() {
            return 1.5;
        }

        /** k p, which is mu for a Poisson count and never above k. */
        @Override
        public double information(double eta) {
            return dispersion / (1 + Math.exp(logDispersion - eta));
        }

        /** The chance of a count above 0. */
        @Override
        public double characteristic(double eta) {
            return -Math.expm1(at(0, eta).logDensity());
        }

        /** A Poisson count whose mean is mu times a gamma variable of mean 1 and shape k. */
        @Override
        public float simulate(double eta, RandomGenerator random) {
            double mean = Math.exp(eta) * Variates.gamma(dispersion, random) / dispersion;
            return (float) Math.min(Float.MAX_VALUE, Variates.poisson(mean, random));
        }
    }

    /** The gamma functions do not involve eta, so they are evaluated once for each distinct count. */
    private static final class Term implements ItemTerm {
        /** Up to this gap between distinct counts, digamma's recurrence is quicker than a fresh evaluation. */
        private static final int MAX_RECURRENCE = 50;

        /** A missing one is -1. */
        private final float[] counts;

        private final double[] offsets;

        // The distinct counts in increasing order, and how many households gave each.
        private final int[] distinct;
        private final int[] frequencies;

        private final double meanCount;
        private final LogNormalPrior prior;

        Term(ItemAnswers answers, LogNormalPrior prior) {
            this.prior = prior;
            counts = answers.padded(count -> count, -1);
            offsets = Arrays.copyOf(answers.offsets(), counts.length);
            double[] given = answers.given();
            Map<Integer, Integer> tally = new TreeMap<>();
            Arrays.stream(given).forEach(count -> tally.merge((int) count, 1, Integer::sum));
            distinct = tally.keySet().stream().mapToInt(Integer::intValue).toArray();
            frequencies = tally.values().stream().mapToInt(Integer::intValue).toArray();
            meanCount = (Vectors.sum(given) + 0.5) / (given.length + 1);
        }

        @Override
        public int coordinateCount() {
            return 1;
        }

        @Override
        public double[] ancillary(double[] logDispersion) {
            return new double[] {Math.exp(logDispersion[0])};
        }

        @Override
        public double logPrior(double[] logDispersion) {
            return prior.uncutLogDensity(logDispersion[0]);
        }

        /** That at the mean count. */
        @Override
        public double typicalInformation(double[] logDispersion) {
            return 1 / (1 / meanCount + Math.exp(-logDispersion[0]));
        }

        @Override
        public double replaceBySlopes(
                double[] predictors, double[] logDispersion, double[] dispersionSlope, boolean withValue) {
            Sums sums = new Sums(logDispersion[0]);
            double value = 0;
            for (int i = 0; i < predictors.length; i++) {
                if (counts[i] < 0) {
                    predictors[i] = 0;
                    continue;
                }
                double z = predictors[i] + offsets[i] - logDispersion[0];
                double decay = Decay.of(Math.abs(z));
                value += withValue ? logKernel(counts[i], sums.dispersion, z, decay) : 0;
                predictors[i] = sums.add(counts[i], z, decay);
            }
            for (int index = 0; withValue && index < distinct.length; index++) {
                value += frequencies[index] * logCoefficient(distinct[index], sums.dispersion);
            }
            dispersionSlope[0] = sums.dispersionSlope();
            return value;
        }

        @Override
        public double replaceBySlopes(
                float[] predictors, double[] logDispersion, double[] dispersionSlope, Lanes lanes, float[][] scratch) {
            Sums sums = new Sums(logDispersion[0]);
            for (int i = 0; i < predictors.length; i++) {
                double z = predictors[i] + offsets[i] - logDispersion[0];
                predictors[i] = counts[i] < 0 ? 0 : (float) sums.add(counts[i], z, Decay.of(Math.abs(z)));
            }
            dispersionSlope[0] = sums.dispersionSlope();
            return sums.slopes;
        }

        /** The sums over the households that the derivative with respect to log k needs. */
        private final class Sums {
            private final double logDispersion;
            private final double dispersion;
            private double slopes;

            // -log(1 - p) is max(z, 0) + log(1 + exp(-|z|)). A product spares a logarithm for each household.
            private double positiveParts;
            private final LogProduct remainders = new LogProduct();

            Sums(double logDispersion) {
                this.logDispersion = logDispersion;
                dispersion = Math.exp(logDispersion);
            }

            /** Returns the household's derivative with respect to eta. */
            double add(double count, double z, double decay) {
                double slope = slope(count, dispersion, z, decay);
                slopes += slope;
                positiveParts += z < 0 ? 0 : z;
                remainders.times(1 + decay);
                return slope;
            }

            /** With the prior's part. */
            double dispersionSlope() {
                return dispersion * (digammaDifferences() - positiveParts - remainders.log())
                        - slopes
                        + prior.slope(logDispersion);
            }

            /** The sum of digamma(y + k) - digamma(k), which is 1 / k + 1 / (k + 1) + ... + 1 / (k + y - 1). */
            private double digammaDifferences() {
                double sum = 0;
                double difference = 0;
                int previous = 0;
                for (int index = 0; index < distinct.length; index++) {
                    int count = distinct[index];
                    if (count - previous > MAX_RECURRENCE) {
                        difference += Digamma.value(dispersion + count) - Digamma.value(dispersion + previous);
                    } else {
                        for (int term = previous; term < count; term++) {
                            difference += 1 / (dispersion + term);
                        }
                    }
                    previous = count;
                    sum += frequencies[index] * difference;
                }
                return sum;
            }
        }
    }
}
