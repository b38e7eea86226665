package org.latentmap.internal.spifa.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.numeric.Lbfgs;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.survey.ItemCorrelation;
import org.latentmap.internal.survey.LatentResponses;
import org.latentmap.internal.survey.Survey;

/**
 * Maximises the penalised {@link MarginalLikelihood} for one factor, then two, and so on. With more factors than the items
 * measure, it has many local maxima. Each search therefore has several starts: the principal components, and the last
 * solution with a weak factor added in one direction or another. The best of their maxima is then refined, under
 * the more exact likelihood.
 *
 * <p>The last solution with an empty factor is a solution too. It stands unless the best maximum beats it both with the
 * penalty and without, so the log likelihood of the solutions never falls while there is time to search.
 */
final class NestedSearch {
    /** A search stops once it gains less than this in log likelihood. */
    private static final double TOLERANCE = 0.02;

    /** Principal components overstate the loadings, since they take the items' noise for shared variance. */
    private static final double SHRINKAGE = 0.85;

    /** The sd of an added factor's first loadings. At no loadings at all, the gradient in them is zero. */
    private static final double WEAK = 0.2;

    private static final int DIRECTIONS = 2;

    /** The points of the importance sample for each household that gets one, in the final maximisation. */
    private static final int POINTS = 64;

    /** Solutions are judged on a new sample, since a maximum is biased upwards on the sample that it was found on. */
    private static final int JUDGING_POINTS = 256;

    /**
     * The weight of a ridge penalty towards the start of the final maximisation. An importance sample is accurate only near
     * the parameters that it was drawn for, and along a weak factor the optimiser would otherwise follow its errors.
     */
    private static final double RESTRAINT = 0.02;

    /** The coordinates are by item. */
    private record Solution(double[][] coordinates, double logLikelihood, double penalised) {}

    private final List<LatentResponses> responses;
    private final Deadline deadline;
    private final Workers workers;

    /** By item, then component. */
    private final double[][] components;

    /** The same starts for every user, so that an exploration needs no seed. */
    private final RandomGenerator random = new SplittableRandom(1);

    private int factors;
    private @Nullable Solution last;

    NestedSearch(Survey survey, int maxFactors, Deadline deadline, Workers workers) {
        this.deadline = deadline;
        responses = survey.latentResponses();
        this.workers = workers;
        components = Matrices.transposed(Matrices.principalAxes(ItemCorrelation.of(survey), maxFactors));
        Arrays.stream(components).forEach(own -> Vectors.scale(own, SHRINKAGE));
    }

    /** Fits one factor more than the last call did. Once the deadline has passed, it takes the best point that it has reached. */
    ExploratoryFit next(Monitor monitor) {
        factors++;
        MarginalLikelihood likelihood = new MarginalLikelihood(responses, factors, workers);
        String task = "Exploring " + Words.count(factors, "factor");
        List<double[][]> starts = new ArrayList<>();
        starts.add(fromComponents());
        for (int direction = 0; last != null && direction < DIRECTIONS && !deadline.hasPassed(); direction++) {
            starts.add(extended(last, () -> WEAK * random.nextGaussian()));
        }
        Solution rough = best(
                starts.stream().map(start -> climb(likelihood, start, 0, () -> monitor.progress(task, 0))), likelihood);
        if (deadline.hasPassed()) {
            last = rough;
            return ExploratoryFit.of(likelihood, rough.coordinates(), rough.logLikelihood());
        }
        double[][] refined = climb(
                likelihood.refinedAt(rough.coordinates(), POINTS),
                rough.coordinates(),
                RESTRAINT,
                () -> monitor.progress(task, 0.5));
        Solution found = best(
                Stream.of(rough.coordinates(), refined), likelihood.refinedAt(rough.coordinates(), JUDGING_POINTS));
        if (last == null || (found.penalised() > last.penalised() && found.logLikelihood() > last.logLikelihood())) {
            last = found;
        } else {
            last = new Solution(extended(last, () -> 0), last.logLikelihood(), last.penalised());
        }
        return ExploratoryFit.of(likelihood, last.coordinates(), last.logLikelihood());
    }

    private static Solution best(Stream<double[][]> candidates, MarginalLikelihood judge) {
        return candidates
                .map(coordinates -> {
                    double logLikelihood = judge.logLikelihood(coordinates);
                    return new Solution(coordinates, logLikelihood, logLikelihood + judge.logPrior(coordinates));
                })
                .max(Comparator.comparingDouble(Solution::penalised))
                .orElseThrow();
    }

    private double[][] fromComponents() {
        return IntStream.range(0, components.length)
                .mapToObj(j -> ItemParameters.start(responses.get(j), Arrays.copyOf(components[j], factors)))
                .toArray(double[][]::new);
    }

    /** The coordinates of a solution with one factor less, and a further loading for each item. */
    private double[][] extended(Solution fewer, DoubleSupplier loading) {
        return Arrays.stream(fewer.coordinates())
                .map(own -> {
                    double[] longer = Arrays.copyOf(own, own.length + 1);
                    System.arraycopy(own, factors - 1, longer, factors, own.length - factors + 1);
                    longer[factors - 1] = loading.getAsDouble();
                    return longer;
                })
                .toArray(double[][]::new);
    }

    /** Finds a local maximum under a ridge penalty: the restraint times half the squared distance from the start, in standard errors. */
    private double[][] climb(MarginalLikelihood likelihood, double[][] start, double restraint, Runnable progress) {
        // Roughly, an estimate's variance is 1 / n on the scale of a correlation, and a loading is on that of the
        // response.
        ItemParameters[] items = likelihood.parameters(start);
        double[][] variances = new double[start.length][];
        for (int j = 0; j < start.length; j++) {
            variances[j] = new double[start[j].length];
            double perAnswer = 1.0 / (responses.get(j).answers().given().length + 1);
            Arrays.fill(variances[j], perAnswer);
            Arrays.fill(variances[j], 0, factors, perAnswer * Math.pow(items[j].responseSd(), 2));
        }
        double[] origin = MarginalLikelihood.position(start);
        double[] scales = MarginalLikelihood.position(variances);
        Lbfgs.Objective objective = (position, gradient) -> {
            progress.run();
            if (deadline.hasPassed()) {
                return Double.NaN;
            }
            double value = likelihood.penalised(position, gradient);
            for (int i = 0; i < position.length; i++) {
                double pull = restraint * (position[i] - origin[i]) / scales[i];
                value -= 0.5 * pull * (position[i] - origin[i]);
                gradient[i] -= pull;
            }
            return value;
        };
        Lbfgs.Point top = Lbfgs.maximise(objective, origin, scales, TOLERANCE);
        return likelihood.coordinates(top.position());
    }
}
