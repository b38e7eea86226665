package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.StandardNormal;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Position;

/**
 * Households' answers, and what else is known of them.
 *
 * @param answers by item, then household: a category's index, or a value on the item's {@link Item.Scale}; NaN if missing
 * @param positions one per household; empty when no factor has a field
 * @param covariateValues by covariate, then household
 */
public record Survey(
        List<Item> items,
        float[][] answers,
        List<Position> positions,
        List<Covariate> covariates,
        double[][] covariateValues) {

    public Survey {
        items = List.copyOf(items);
        positions = List.copyOf(positions);
        covariates = List.copyOf(covariates);
    }

    public int households() {
        return answers[0].length;
    }

    public List<String> names() {
        return items.stream().map(Item::name).toList();
    }

    /** The answers that were given to an item. */
    public double[] given(int item) {
        return IntStream.range(0, households())
                .mapToDouble(i -> answers[item][i])
                .filter(Double::isFinite)
                .toArray();
    }

    /** How many gave each category of an item. */
    public int[] counts(int item) {
        int[] counts = new int[items.get(item).labels().size()];
        Arrays.stream(given(item)).forEach(category -> counts[(int) category]++);
        return counts;
    }

    /** The normal quantiles of an item's cumulative shares. Half a count in each category keeps them finite and apart. */
    public double[] normalThresholds(int item) {
        int[] counts = counts(item);
        double total = Arrays.stream(counts).sum() + counts.length / 2.0;
        double[] thresholds = new double[counts.length - 1];
        double below = 0;
        for (int k = 0; k < thresholds.length; k++) {
            below += counts[k] + 0.5;
            thresholds[k] = StandardNormal.quantile(below / total);
        }
        return thresholds;
    }

    public float[] answersOf(int household) {
        float[] own = new float[items.size()];
        IntStream.range(0, own.length).forEach(item -> own[item] = answers[item][household]);
        return own;
    }

    /** A household's columns of the regression. */
    public double[] designOf(int household) {
        return Covariate.expand(covariates, covariate -> covariateValues[covariate][household]);
    }

    public int designWidth() {
        return covariates.stream()
                .mapToInt(covariate -> covariate.centres().length)
                .sum();
    }

    /** Only these households, in this order. */
    public Survey select(int[] households) {
        float[][] kept = new float[items.size()][households.length];
        for (int item = 0; item < kept.length; item++) {
            for (int i = 0; i < households.length; i++) {
                kept[item][i] = answers[item][households[i]];
            }
        }
        return new Survey(
                items,
                kept,
                positions.isEmpty()
                        ? positions
                        : Arrays.stream(households).mapToObj(positions::get).toList(),
                covariates,
                Arrays.stream(covariateValues)
                        .map(values -> Arrays.stream(households)
                                .mapToDouble(i -> values[i])
                                .toArray())
                        .toArray(double[][]::new));
    }

    public Survey at(List<Position> where) {
        return new Survey(items, answers, where, covariates, covariateValues);
    }

    /** Refuses an item that cannot tell households apart. */
    public void requireVaryingItems() {
        for (int item = 0; item < items.size(); item++) {
            double[] given = given(item);
            if (Arrays.stream(given).distinct().limit(2).count() < 2) {
                List<String> labels = items.get(item).labels();
                String found = given.length == 0
                        ? "has no answers in the rows used"
                        : "is constant: it is " + (labels.isEmpty() ? "the same" : labels.get((int) given[0]))
                                + " in all " + Words.count(given.length, "answered row");
                throw new BadInputException("Item '" + items.get(item).name() + "' " + found
                        + ", so it cannot tell households apart. Leave it out of the items.");
            }
        }
    }
}
