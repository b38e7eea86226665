package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.numeric.Logistic;
import org.latentmap.internal.numeric.Vectors;

/** The log likelihood of all answers, and its gradient. Serves one thread. */
final class AnswerLikelihood {
    /** So few probabilities that their product stays within a double's range. */
    private static final int PER_PRODUCT = 16;

    private final Answers answers;
    private final Tallies tallies;
    private final int categories;
    /** By cell: x'effects, and the gradient with respect to it. */
    private final double[] shifts;

    private final double[] shiftSlopes;
    /** By cell, for binary answers: the probability of a yes without guessing. */
    private final double[] known;

    private final double[] weights;
    /** By item: whether each of its cells has one binary answer. */
    private final boolean[] single;

    /** By cell, for binary answers. */
    private final double[] yeses;

    /** By cell: the category of its answer if it has just one, and else -1. */
    private final int[] soleCategory;

    /** By cell, for other answers: the last log odds and their exponential, which moving a difficulty does not change. */
    private final double[] lastLogOdds;

    private final double[] lastOdds;

    private LogProduct product = new LogProduct();
    private double sum;

    AnswerLikelihood(Answers answers, Tallies tallies) {
        this.answers = answers;
        this.tallies = tallies;
        categories = answers.categories().size();
        shifts = new double[tallies.size()];
        shiftSlopes = new double[tallies.size()];
        known = new double[tallies.size()];
        weights = new double[categories];
        single = new boolean[answers.items().size()];
        yeses = IntStream.range(0, categories == 2 ? tallies.size() : 0)
                .mapToDouble(cell -> tallies.counts()[2 * cell + 1])
                .toArray();
        soleCategory = new int[tallies.size()];
        for (int cell = 0; cell < soleCategory.length; cell++) {
            soleCategory[cell] = soleCategory(tallies.counts(), cell * categories, categories);
        }
        lastLogOdds = new double[categories == 2 ? 0 : tallies.size()];
        lastOdds = new double[lastLogOdds.length];
        Arrays.fill(lastOdds, 1);
        Arrays.fill(single, categories == 2);
        for (int cell = 0; cell < yeses.length; cell++) {
            single[tallies.item()[cell]] &= soleCategory[cell] >= 0;
        }
    }

    private static int soleCategory(double[] counts, int from, int categories) {
        double total = 0;
        int given = -1;
        for (int c = 0; c < categories; c++) {
            total += counts[from + c];
            given = counts[from + c] == 1 ? c : given;
        }
        return total == 1 ? given : -1;
    }

    /** The log likelihood alone, which is quicker than {@link #evaluate}. */
    double value(Traits traits) {
        start(traits);
        for (int item = 0; item < traits.slopes().length; item++) {
            addItem(item, traits);
        }
        return sum + product.log();
    }

    private void start(Traits traits) {
        product = new LogProduct();
        sum = 0;
        Arrays.fill(shifts, 0);
        for (int p = 0; p < traits.effects().length; p++) {
            Vectors.addScaled(shifts, traits.effects()[p], tallies.design()[p]);
        }
        if (categories == 2) {
            findKnown(traits);
        }
    }

    /** Adds the log likelihood of an item's answers. */
    private void addItem(int item, Traits traits) {
        int first = tallies.first()[item];
        int end = tallies.first()[item + 1];
        double floor = traits.guessing()[item];
        if (single[item] && floor == 0) {
            for (int from = first; from < end; from += PER_PRODUCT) {
                add(1, probability(from, Math.min(end, from + PER_PRODUCT)));
            }
        } else if (categories == 2) {
            for (int cell = first; cell < end; cell++) {
                double probability = floor + (1 - floor) * known[cell];
                add(tallies.counts()[2 * cell + 1], probability);
                add(tallies.counts()[2 * cell], 1 - probability);
            }
        } else {
            double[] ease = ease(item, traits);
            for (int cell = first; cell < end; cell++) {
                addCell(cell, weigh(item, cell, ease, traits));
            }
        }
    }

    /** Adds the log likelihood of the cell that was last {@linkplain #weigh weighed}. */
    private void addCell(int cell, double total) {
        if (soleCategory[cell] >= 0) {
            add(1, weights[soleCategory[cell]] / total);
            return;
        }
        for (int c = 0; c < categories; c++) {
            add(tallies.counts()[cell * categories + c], weights[c] / total);
        }
    }

    /** Overwrites {@code slope}. Without {@code withValue} it returns 0, and is quicker. */
    double evaluate(Traits traits, Traits slope, boolean withValue) {
        slope.rows().forEach(row -> Arrays.fill(row, 0));
        start(traits);
        for (int item = 0; item < traits.slopes().length; item++) {
            if (single[item] && traits.guessing()[item] == 0) {
                singleAnswers(item, traits, slope);
            } else if (categories == 2) {
                binary(item, traits, slope);
            } else {
                polytomous(item, traits, slope);
            }
            if (withValue) {
                addItem(item, traits);
            }
        }
        Arrays.setAll(slope.effects(), p -> Vectors.dot(shiftSlopes, tallies.design()[p]));
        return sum + product.log();
    }

    private void add(double count, double probability) {
        if (count == 1 && probability > 1e-100) {
            product.times(probability);
        } else if (count > 0) {
            sum += count * Math.log(probability);
        }
    }

    private void findKnown(Traits traits) {
        boolean moderate = true;
        for (int item = 0; item < traits.slopes().length; item++) {
            moderate &= findLogOdds(item, traits);
        }
        if (moderate) {
            Logistic.replaceModerate(known);
        } else {
            Arrays.setAll(known, cell -> Logistic.value(known[cell]));
        }
    }

    /** Finds the log odds of an item's cells, and returns whether none is extreme. */
    private boolean findLogOdds(int item, Traits traits) {
        double a = traits.discriminations()[item];
        double difficulty = traits.difficulties()[0][item];
        double alpha = traits.slopes()[item];
        double[] abilities = traits.abilities();
        int[] persons = tallies.person();
        boolean moderate = true;
        for (int cell = tallies.first()[item], end = tallies.first()[item + 1]; cell < end; cell++) {
            double logOdds = a * (abilities[persons[cell]] - difficulty) + alpha * shifts[cell];
            known[cell] = logOdds;
            if (!(Math.abs(logOdds) <= Logistic.MODERATE)) {
                moderate = false;
            }
        }
        return moderate;
    }

    /** The usual case of {@link #binary}, with no branch on the answer, which the processor could not predict. */
    private void singleAnswers(int item, Traits traits, Traits slope) {
        double a = traits.discriminations()[item];
        double difficulty = traits.difficulties()[0][item];
        double alpha = traits.slopes()[item];
        double[] abilities = traits.abilities();
        double[] abilitySlopes = slope.abilities();
        int[] persons = tallies.person();
        double total = 0;
        double byAbility = 0;
        double byShift = 0;
        int end = tallies.first()[item + 1];
        for (int cell = tallies.first()[item]; cell < end; cell++) {
            int person = persons[cell];
            double residual = yeses[cell] - known[cell];
            byAbility += residual * abilities[person];
            byShift += residual * shifts[cell];
            total += residual;
            abilitySlopes[person] += a * residual;
            shiftSlopes[cell] = alpha * residual;
        }
        slope.difficulties()[0][item] = -a * total;
        slope.discriminations()[item] = byAbility - difficulty * total;
        slope.slopes()[item] = byShift;
    }

    /** The joint probability of the single answers in these cells. */
    private double probability(int from, int end) {
        double probability = 1;
        for (int cell = from; cell < end; cell++) {
            probability *= Math.abs(1 - yeses[cell] - known[cell]);
        }
        return probability;
    }

    private void binary(int item, Traits traits, Traits slope) {
        double a = traits.discriminations()[item];
        double difficulty = traits.difficulties()[0][item];
        double alpha = traits.slopes()[item];
        double floor = traits.guessing()[item];
        double[] abilities = traits.abilities();
        double[] abilitySlopes = slope.abilities();
        double[] counts = tallies.counts();
        int[] persons = tallies.person();
        double total = 0;
        double byAbility = 0;
        double byShift = 0;
        for (int cell = tallies.first()[item], end = tallies.first()[item + 1]; cell < end; cell++) {
            double ability = abilities[persons[cell]];
            double no = counts[2 * cell];
            double yes = counts[2 * cell + 1];
            double residual = yes - (yes + no) * known[cell];
            double probability = floor + (1 - floor) * known[cell];
            if (floor > 0) {
                residual -= yes * (1 - known[cell]) * floor / probability;
                slope.guessing()[item] += yes * (1 - known[cell]) / probability - no / (1 - floor);
            }

            abilitySlopes[persons[cell]] += a * residual;
            shiftSlopes[cell] = alpha * residual;
            total += residual;
            byAbility += residual * ability;
            byShift += residual * shifts[cell];
        }
        slope.difficulties()[0][item] = -a * total;
        slope.discriminations()[item] = byAbility - difficulty * total;
        slope.slopes()[item] = byShift;
    }

    /** The item's part of each category's weight. */
    private double[] ease(int item, Traits traits) {
        double[] ease = new double[categories];
        for (int c = 1; c < categories; c++) {
            ease[c] = Math.exp(-traits.discriminations()[item] * traits.difficulties()[c - 1][item]);
        }
        return ease;
    }

    /**
     * Fills {@link #weights} for a cell, and returns their sum. A category's weight is a power of one exponential for
     * the cell, times one for the item.
     */
    private double weigh(int item, int cell, double[] ease, Traits traits) {
        double logOdds = traits.discriminations()[item] * traits.abilities()[tallies.person()[cell]]
                + traits.slopes()[item] * shifts[cell];
        if (logOdds != lastLogOdds[cell]) {
            lastLogOdds[cell] = logOdds;
            lastOdds[cell] = Math.exp(logOdds);
        }
        double odds = lastOdds[cell];
        double weight = 1;
        double total = 1;
        weights[0] = 1;
        for (int c = 1; c < categories; c++) {
            weight = (answers.ordered() ? weight : 1) * odds * ease[c];
            weights[c] = weight;
            total += weight;
        }
        return total;
    }

    private void polytomous(int item, Traits traits, Traits slope) {
        double a = traits.discriminations()[item];
        double alpha = traits.slopes()[item];
        boolean ordered = answers.ordered();
        double[] ease = ease(item, traits);
        double[] residuals = new double[categories];
        double[] counts = tallies.counts();
        for (int cell = tallies.first()[item]; cell < tallies.first()[item + 1]; cell++) {
            double ability = traits.abilities()[tallies.person()[cell]];
            double total = weigh(item, cell, ease, traits);
            double given = 0;
            for (int c = 0; c < categories; c++) {
                given += counts[cell * categories + c];
            }
            double expected = given / total;
            double above = 0;
            double byScore = 0;
            for (int c = categories - 1; c > 0; c--) {
                above = (ordered ? above : 0) + counts[cell * categories + c] - expected * weights[c];
                residuals[c] += above;
                byScore += above;
            }
            slope.abilities()[tallies.person()[cell]] += a * byScore;
            shiftSlopes[cell] = alpha * byScore;
            slope.discriminations()[item] += byScore * ability;
            slope.slopes()[item] += byScore * shifts[cell];
        }
        for (int c = 1; c < categories; c++) {
            slope.difficulties()[c - 1][item] = -a * residuals[c];
            slope.discriminations()[item] -= residuals[c] * traits.difficulties()[c - 1][item];
        }
    }
}
