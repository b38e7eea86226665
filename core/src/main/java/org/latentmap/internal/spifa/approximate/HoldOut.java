package org.latentmap.internal.spifa.approximate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.ItemAnswers;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.survey.Survey;

/**
 * The hold-out check. The clusters are dealt at random into four folds. Each fold in turn is predicted from an approximate
 * fit to the other three, which estimates every loading, sd and range afresh. A large survey needs only some of the folds.
 */
public final class HoldOut {
    private static final int FOLDS = 4;

    /** With this many clusters held out, a further fold would hardly change a verdict. */
    private static final int ENOUGH_CLUSTERS = 1000;

    /** Each fold needs a few clusters, or the standard errors would mean nothing. */
    public static final int MIN_CLUSTERS = 3 * FOLDS;

    private final Problem problem;
    private final Survey survey;
    private final int[][] clusters;

    /** By cluster. */
    private final int[] foldOf;

    private final int folds;
    private final int separateClusters;

    public HoldOut(Problem problem, long seed) {
        this.problem = problem;
        survey = problem.survey;
        clusters = Sites.members(problem.clusterOf);
        // Clusters at one place go to one fold, or the place would not be new.
        Clusters places = Clusters.of(
                null,
                Arrays.stream(clusters)
                        .map(rows -> survey.positions().get(rows[0]))
                        .toList());
        separateClusters = places.count();
        double[] keys = new SplittableRandom(seed).doubles(separateClusters).toArray();
        int[] shuffled = Vectors.order(keys.length, place -> keys[place]);
        foldOf = Arrays.stream(places.indices())
                .map(place -> shuffled[place] % FOLDS)
                .toArray();
        folds = foldsFor(clusters.length);
    }

    private static int foldsFor(int clusters) {
        return (int) Math.min(FOLDS, Math.ceil((double) FOLDS * ENOUGH_CLUSTERS / clusters));
    }

    /** How many fits run side by side at most. Each holds several values for every answer. */
    static int concurrentFits(int clusters) {
        return Math.max(2, foldsFor(clusters));
    }

    public boolean hasEnoughClusters() {
        return separateClusters >= MIN_CLUSTERS;
    }

    /**
     * Empty if the deadline passed first.
     *
     * @throws BreakdownException if a fit failed numerically
     */
    public Optional<Validation> run(int threads, Deadline deadline, Monitor monitor) {
        return BreakdownException.guard(() -> check(threads, deadline, monitor));
    }

    private Optional<Validation> check(int threads, Deadline deadline, Monitor monitor) {
        // The slowest come first, so that the threads end together.
        List<Variant> variants = survey.covariates().isEmpty()
                ? List.of(Variant.ITEM_FIELDS, Variant.FACTORS)
                : List.of(Variant.ITEM_FIELDS, Variant.COVARIATES, Variant.FACTORS);
        List<List<Baseline>> baselines =
                IntStream.range(0, folds).mapToObj(this::baselines).toList();
        Map<Variant, SkillTally> tallies = new EnumMap<>(Variant.class);
        Arrays.stream(Variant.values())
                .forEach(variant -> tallies.put(variant, new SkillTally(survey.items(), clusters.length)));
        IntervalCheck[] intervals = new IntervalCheck[folds];
        int tasks = folds * variants.size();
        try (Workers workers = new Workers(Math.min(threads, concurrentFits(clusters.length)))) {
            workers.run(
                    tasks,
                    task -> {
                        int fold = task % folds;
                        Variant variant = variants.get(task / folds);
                        Propagation fit = new Propagation(problem, variant, training(fold));
                        fit.run(Propagation.Limit.FOR_SKILL, Propagation.Tasks.IN_TURN, done -> stopAt(deadline));
                        score(fit, fold, baselines.get(fold), requireNonNull(tallies.get(variant)));
                        if (variant == Variant.FACTORS) {
                            List<int[]> held = heldOut(fold)
                                    .mapToObj(cluster -> clusters[cluster])
                                    .toList();
                            intervals[fold] = IntervalCheck.of(problem, fit, held, new SplittableRandom(fold));
                        }
                    },
                    done -> monitor.progress("Checking the map at held-out places", (double) done / tasks));
        } catch (OutOfTime late) {
            return Optional.empty();
        }
        return Optional.of(summarise(
                tallies, Arrays.stream(intervals).reduce(IntervalCheck::plus).orElseThrow()));
    }

    private static final class OutOfTime extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private static void stopAt(Deadline deadline) {
        if (deadline.hasPassed()) {
            throw new OutOfTime();
        }
    }

    private IntStream heldOut(int fold) {
        return IntStream.range(0, clusters.length).filter(cluster -> foldOf[cluster] == fold);
    }

    private List<ItemAnswers> training(int fold) {
        return problem.answers(household -> foldOf[problem.clusterOf[household]] != fold);
    }

    private List<Baseline> baselines(int fold) {
        List<ItemAnswers> answers = training(fold);
        return IntStream.range(0, answers.size())
                .mapToObj(item -> Baseline.of(survey.items().get(item).likelihood(), answers.get(item)))
                .toList();
    }

    private void score(Propagation fit, int fold, List<Baseline> baselines, SkillTally tally) {
        for (int item = 0; item < baselines.size(); item++) {
            ItemAnswers answers = survey.answersTo(item);
            Baseline baseline = baselines.get(item);
            ItemResponse plain = survey.items().get(item).likelihood().response(baseline.ancillary());
            ItemResponse modelled = fit.curves.get(item).response();
            double noise = fit.noiseVariance(item);
            for (int cluster : heldOut(fold).toArray()) {
                for (int row : clusters[cluster]) {
                    float answer = answers.values()[row];
                    if (!Float.isNaN(answer)) {
                        double offset = answers.offsets()[row];
                        tally.add(
                                item,
                                cluster,
                                plain.at(answer, baseline.easiness() + offset).logDensity(),
                                modelled.averaged(answer, fit.mean(item, row) + offset, fit.variance(item, row) + noise)
                                        .logDensity());
                    }
                }
            }
        }
    }

    private Validation summarise(Map<Variant, SkillTally> tallies, IntervalCheck intervals) {
        int[] held = IntStream.range(0, folds).flatMap(this::heldOut).toArray();
        Function<int[], Validation.Scores> scores = items -> {
            SkillTally factors = requireNonNull(tallies.get(Variant.FACTORS));
            double[] alone = factors.parts(items, held);
            double[] attainable =
                    requireNonNull(tallies.get(Variant.ITEM_FIELDS)).parts(items, held);
            double[] placeless = requireNonNull(tallies.get(Variant.COVARIATES)).parts(items, held);
            return new Validation.Scores(
                    factors.answers(items),
                    Validation.Skill.ofParts(alone),
                    Validation.Skill.ofParts(attainable),
                    Validation.Skill.ofParts(difference(attainable, alone)),
                    Validation.Skill.ofParts(difference(attainable, placeless)));
        };
        int count = survey.items().size();
        return new Validation(
                held.length,
                scores.apply(IntStream.range(0, count).toArray()),
                IntStream.range(0, count)
                        .mapToObj(item -> scores.apply(new int[] {item}))
                        .toList(),
                intervals.checked(),
                intervals.covered());
    }

    private static double[] difference(double[] a, double[] b) {
        double[] difference = a.clone();
        Vectors.addScaled(difference, -1, b);
        return difference;
    }
}
