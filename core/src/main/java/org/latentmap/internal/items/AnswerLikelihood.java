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
        Arrays.fill(single, categories == 2);
        for (int cell = 0; cell < yeses.length; cell++) {
            single[tallies.item()[cell]] &= tallies.counts()[2 * cell] + tallies.counts()[2 * cell + 1] == 1;
        }
    }

    /** Overwrites {@code slope}. Without {@code withValue} it returns 0, and is quicker. */
    double evaluate(Traits traits, Traits slope, boolean withValue) {
        slope.rows().forEach(row -> Arrays.fill(row, 0));
        product = new LogProduct();
        sum = 0;
        Arrays.fill(shifts, 0);
        for (int p = 0; p < traits.effects().length; p++) {
            Vectors.addScaled(shifts, traits.effects()[p], tallies.design()[p]);
        }
        if (categories == 2) {
            findKnown(traits);
        }
        for (int item = 0; item < traits.slopes().length; item++) {
            if (single[item] && traits.guessing()[item] == 0) {
                singleAnswers(item, traits, slope, withValue);
            } else if (categories == 2) {
                binary(item, traits, slope, withValue);
            } else {
                polytomous(item, traits, slope, withValue);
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
    private void singleAnswers(int item, Traits traits, Traits slope, boolean withValue) {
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
        for (int from = tallies.first()[item]; withValue && from < end; from += PER_PRODUCT) {
            add(1, probability(from, Math.min(end, from + PER_PRODUCT)));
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

    private void binary(int item, Traits traits, Traits slope, boolean withValue) {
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
            if (withValue) {
                add(yes, probability);
                add(no, 1 - probability);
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

    /** A category's weight is a power of one exponential for the cell, times one for the item. */
    private void polytomous(int item, Traits traits, Traits slope, boolean withValue) {
        double a = traits.discriminations()[item];
        double alpha = traits.slopes()[item];
        boolean ordered = answers.ordered();
        double[] ease = new double[categories];
        Arrays.setAll(ease, c -> c == 0 ? 1 : Math.exp(-a * traits.difficulties()[c - 1][item]));
        double[] residuals = new double[categories];
        double[] counts = tallies.counts();
        for (int cell = tallies.first()[item]; cell < tallies.first()[item + 1]; cell++) {
            double ability = traits.abilities()[tallies.person()[cell]];
            double odds = Math.exp(a * ability + alpha * shifts[cell]);
            double total = 1;
            double given = counts[cell * categories];
            weights[0] = 1;
            for (int c = 1; c < categories; c++) {
                weights[c] = (ordered ? weights[c - 1] : 1) * odds * ease[c];
                total += weights[c];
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
            for (int c = 0; withValue && c < categories; c++) {
                add(counts[cell * categories + c], weights[c] / total);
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
