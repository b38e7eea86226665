package org.latentmap.internal.criteria;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;

/**
 * How well predicted probabilities pick out the answers given.
 *
 * @param accuracy the share of answers that were the likeliest category
 * @param curves the ROC curve of each category that was given, against the rest; with two, of the second alone
 */
public record Classification(int answers, double accuracy, Map<Integer, Roc> curves) {
    /** Rates from (0, 0) to (1, 1). Tied probabilities make a diagonal, and so count half in the area. */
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

    /** With about 200 points to a curve, and the same areas. */
    public Classification thinned() {
        Map<Integer, Roc> fewer = new TreeMap<>();
        curves.forEach((category, roc) -> fewer.put(category, roc.thinned()));
        return new Classification(answers, accuracy, fewer);
    }

    /** The probabilities are by answer, then category. */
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

    /** The mean over the curves. */
    public double auc() {
        return curves.values().stream().mapToDouble(Roc::area).average().orElse(Double.NaN);
    }
}
