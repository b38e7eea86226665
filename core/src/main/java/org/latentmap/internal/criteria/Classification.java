package org.latentmap.internal.criteria;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;

/**
 * How well a model's predicted probabilities pick out the answers that were given.
 *
 * @param answers how many answers were predicted
 * @param accuracy the share of answers that fell in the category with the highest predicted probability
 * @param curves for each category that some but not all answers fell in, its ROC curve against all other categories.
 *     With two categories, only the second has one.
 */
public record Classification(int answers, double accuracy, Map<Integer, Roc> curves) {
    /**
     * A receiver operating characteristic: the true positive rate against the false positive rate, from (0, 0) to (1,
     * 1), as the cut-off on the probability falls. Tied probabilities give a diagonal piece, and so count half in the
     * area.
     */
    public record Roc(double[] falsePositive, double[] truePositive, double area) {
        static Roc of(double[] falsePositive, double[] truePositive) {
            return new Roc(
                    falsePositive,
                    truePositive,
                    IntStream.range(1, falsePositive.length)
                            .mapToDouble(i -> (falsePositive[i] - falsePositive[i - 1])
                                    * (truePositive[i] + truePositive[i - 1])
                                    / 2)
                            .sum());
        }

        private Roc thinned() {
            int[] kept = IntStream.concat(
                            Arrays.stream(Vectors.spaced(falsePositive.length - 1, 200)),
                            IntStream.of(falsePositive.length - 1))
                    .toArray();
            return new Roc(Vectors.select(falsePositive, kept), Vectors.select(truePositive, kept), area);
        }
    }

    /** Returns a copy with about 200 points in each curve, for drawing. The areas stay those of the full curves. */
    public Classification thinned() {
        Map<Integer, Roc> fewer = new TreeMap<>();
        curves.forEach((category, roc) -> fewer.put(category, roc.thinned()));
        return new Classification(answers, accuracy, fewer);
    }

    /** Scores probabilities[answer][category] against the category that each answer was given in. */
    public static Classification of(double[][] probabilities, int[] given) {
        int categories = probabilities[0].length;
        Map<Integer, Roc> curves = new TreeMap<>();
        for (int category = categories == 2 ? 1 : 0; category < categories; category++) {
            int own = category;
            double positives = (double)
                    Arrays.stream(given).filter(answer -> answer == own).count();
            if (positives > 0 && positives < given.length) {
                curves.put(category, roc(probabilities, given, category, positives));
            }
        }
        long right = IntStream.range(0, given.length)
                .filter(row ->
                        Arrays.stream(probabilities[row]).allMatch(other -> other <= probabilities[row][given[row]]))
                .count();
        return new Classification(given.length, (double) right / given.length, curves);
    }

    private static Roc roc(double[][] probabilities, int[] given, int category, double positives) {
        int[] order = Vectors.order(given.length, row -> -probabilities[row][category]);
        DoubleStream.Builder wrong = DoubleStream.builder().add(0);
        DoubleStream.Builder right = DoubleStream.builder().add(0);
        int found = 0;
        for (int i = 0; i < order.length; i++) {
            found += given[order[i]] == category ? 1 : 0;
            if (i + 1 == order.length || probabilities[order[i + 1]][category] < probabilities[order[i]][category]) {
                right.add(found / positives);
                wrong.add((i + 1 - found) / (given.length - positives));
            }
        }
        return Roc.of(wrong.build().toArray(), right.build().toArray());
    }

    /** The area under the ROC curve, averaged over the categories; NaN if there is no curve. */
    public double auc() {
        return curves.values().stream().mapToDouble(Roc::area).average().orElse(Double.NaN);
    }
}
