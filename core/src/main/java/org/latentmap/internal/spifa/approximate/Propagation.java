package org.latentmap.internal.spifa.approximate;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.regression.Design;
import org.latentmap.internal.regression.Evidence;
import org.latentmap.internal.regression.Regression;
import org.latentmap.internal.regression.SharedPrior;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.survey.ItemAnswers;

/**
 * Fits one {@link Variant} by expectation propagation. Item j's predictor for a household is
 *
 * <pre>easiness[j] + loadings[j]' (factors + household noise) + own[j]</pre>
 *
 * where each factor and each own part is a {@link Component}. A sweep passes messages from the households to the factors,
 * and then to the own parts. It also moves the hyperparameters and the items' curves one step towards the mode of their
 * marginal posterior. The result depends on no seed and on no number of threads.
 */
final class Propagation {
    /** Runs independent tasks, numbered from 0, and waits for them. */
    interface Tasks {
        Tasks IN_TURN = (count, task) -> IntStream.range(0, count).forEach(task);

        void run(int count, IntConsumer task);
    }

    /**
     * When the sweeps end. What changes after that is mostly the split between terms that predict alike.
     *
     * @param tolerance they end early when one changes the standardised predictors by less than this, in root mean square
     */
    record Limit(int sweeps, double tolerance) {
        static final Limit FOR_MAPS = new Limit(60, 0.002);

        /** A skill needs only two digits. */
        static final Limit FOR_SKILL = new Limit(15, 0.01);
    }

    /** A last sweep that still changes them by this much has found nothing to rely on. */
    private static final double RUNAWAY = 0.25;

    // The variances of the first cavities.
    private static final double FACTOR_VARIANCE = 0.5;
    private static final double ITEM_VARIANCE = 0.1;

    final List<Component> factors;
    final List<Component> items;
    final List<ItemCurve> curves;

    private final Problem problem;
    private final HouseholdStep households;
    private final List<SharedPrior> factorPriors;
    private final SharedPrior itemPrior;

    /** The answers are by item. They are the survey's, with those that are held out made missing. */
    Propagation(Problem problem, Variant variant, List<ItemAnswers> answers) {
        this.problem = problem;
        int count = problem.correlation.length;
        factors = IntStream.range(0, count)
                .mapToObj(k -> new Component(problem.factorDesign(k, variant), problem.factorStart(k), FACTOR_VARIANCE))
                .toList();
        factorPriors = IntStream.range(0, count).mapToObj(problem::factorPrior).toList();
        Design own = problem.itemDesign(variant);
        double[] start = problem.itemStart();
        items = answers.stream()
                .map(each -> new Component(own, start, ITEM_VARIANCE))
                .toList();
        itemPrior = problem.itemPrior();
        curves = IntStream.range(0, answers.size()).mapToObj(problem::curve).toList();
        households = new HouseholdStep(factors, items, curves, answers, problem.correlation);
    }

    /**
     * Sweeps until the predictions settle. Before each sweep it tells the share that is done, and may be stopped by a throw.
     *
     * @throws IllegalStateException if the sweeps run away, which nothing in expectation propagation rules out
     */
    void run(Limit limit, Tasks tasks, DoubleConsumer progress) {
        households.run(false, false, false);
        double[] before = standardisedPredictors();
        for (int sweep = 0; sweep < limit.sweeps(); sweep++) {
            Workers.stopIfCancelled();
            progress.accept((double) sweep / limit.sweeps());
            // The first sweep's cavities are mere guesses, from which nothing should be learnt.
            boolean learn = sweep > 0;
            households.run(true, false, learn);
            tasks.run(factors.size(), k -> update(List.of(factors.get(k)), factorPriors.get(k), learn, Tasks.IN_TURN));
            if (learn) {
                curves.forEach(ItemCurve::step);
            }
            households.run(false, true, false);
            update(items, itemPrior, learn, tasks);
            double[] after = standardisedPredictors();
            Vectors.addScaled(before, -1, after);
            double change = Math.sqrt(Vectors.dot(before, before) / before.length);
            if (!Double.isFinite(change) || (sweep == limit.sweeps() - 1 && change > RUNAWAY)) {
                throw new IllegalStateException("The last sweep changed the predictors by " + change + ".");
            }
            if (change < limit.tolerance()) {
                return;
            }
            before = after;
        }
    }

    private static void update(List<Component> components, SharedPrior prior, boolean learn, Tasks tasks) {
        boolean move = learn && components.get(0).hasHyperparameters();
        Evidence[] evidence = new Evidence[components.size()];
        tasks.run(components.size(), index -> {
            Regression posterior = components.get(index).solve();
            if (move) {
                evidence[index] = Evidence.of(posterior);
            }
        });
        if (move) {
            List<double[]> next = prior.step(List.of(evidence));
            for (int index = 0; index < next.size(); index++) {
                components.get(index).moveTo(next.get(index));
            }
        }
    }

    /** Every item's predictor at every household, over the sd that it would have with a probit item's noise. */
    private double[] standardisedPredictors() {
        int rows = problem.survey.households();
        double[] values = new double[items.size() * rows];
        for (int item = 0; item < items.size(); item++) {
            double noise = 1 + noiseVariance(item);
            for (int row = 0; row < rows; row++) {
                values[item * rows + row] = mean(item, row) / Math.sqrt(noise + variance(item, row));
            }
        }
        return values;
    }

    /** The mean of an item's predictor at a household, without its offset, given the other households. */
    double mean(int item, int household) {
        ItemCurve curve = curves.get(item);
        double mean = curve.easiness + items.get(item).means[household];
        for (int k = 0; k < factors.size(); k++) {
            mean += curve.loadings[k] * factors.get(k).means[household];
        }
        return mean;
    }

    /** Its variance, without the {@link #noiseVariance}. */
    double variance(int item, int household) {
        double[] loadings = curves.get(item).loadings;
        double variance = items.get(item).variances[household];
        for (int k = 0; k < factors.size(); k++) {
            variance += loadings[k] * loadings[k] * factors.get(k).variances[household];
        }
        return variance;
    }

    /** The variance that the household noise adds to an item's predictor. */
    double noiseVariance(int item) {
        double[] loadings = curves.get(item).loadings;
        double variance = 0;
        for (int k = 0; k < loadings.length; k++) {
            variance += loadings[k] * Vectors.dot(problem.correlation[k], loadings);
        }
        return variance;
    }

    SharedPrior itemPrior() {
        return itemPrior;
    }
}
