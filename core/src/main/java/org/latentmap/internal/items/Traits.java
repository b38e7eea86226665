package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.numeric.Vectors;

/**
 * The parameters on which the answers depend directly. The same record also holds the gradient with respect to each.
 *
 * @param difficulties by category less one, then item
 */
public record Traits(
        double[] abilities,
        double[][] difficulties,
        double[] discriminations,
        double[] slopes,
        double[] guessing,
        double[] effects) {
    static Traits blank(Answers answers) {
        int items = answers.items().size();
        return new Traits(
                new double[answers.persons().size()],
                new double[answers.steps()][items],
                new double[items],
                new double[items],
                new double[items],
                new double[answers.covariates().size()]);
    }

    /** In the order of a snapshot. */
    List<double[]> rows() {
        return Stream.concat(
                        Stream.of(abilities, discriminations, slopes, guessing, effects), Arrays.stream(difficulties))
                .toList();
    }

    /** The mean over the categories. */
    public double difficulty(int item) {
        double sum = 0;
        for (double[] step : difficulties) {
            sum += step[item];
        }
        return sum / difficulties.length;
    }

    /** The mean of {@link Answers#score}, at average covariates. */
    public double meanScore(Answers answers, int item, double ability) {
        double[] each = at(answers, item, ability);
        return IntStream.range(0, each.length)
                .mapToDouble(c -> answers.score(c) * each[c])
                .sum();
    }

    /** The Fisher information about ability: the sum of p'² / p over the categories, by central differences. */
    public double information(Answers answers, int item, double ability) {
        double[] below = at(answers, item, ability - 0.001);
        double[] above = at(answers, item, ability + 0.001);
        return IntStream.range(0, below.length)
                .mapToDouble(c -> Math.pow((above[c] - below[c]) / 0.002, 2) / ((above[c] + below[c]) / 2 + 1e-300))
                .sum();
    }

    private double[] at(Answers answers, int item, double ability) {
        double[] each = new double[answers.categories().size()];
        probabilities(item, ability, 0, answers.ordered(), each);
        return each;
    }

    /** Overwrites {@code into} with each category's probability; the shift is x'effects. */
    public void probabilities(int item, double ability, double shift, boolean ordered, double[] into) {
        double largest = 0;
        into[0] = 0;
        for (int c = 1; c < into.length; c++) {
            into[c] = (ordered ? into[c - 1] : 0)
                    + discriminations[item] * (ability - difficulties[c - 1][item])
                    + slopes[item] * shift;
            largest = Math.max(largest, into[c]);
        }
        for (int c = 0; c < into.length; c++) {
            into[c] = Math.exp(into[c] - largest);
        }
        Vectors.scale(into, (1 - guessing[item]) / Vectors.sum(into));
        into[1] += guessing[item];
    }
}
