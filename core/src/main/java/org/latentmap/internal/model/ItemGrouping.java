package org.latentmap.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.survey.ItemCorrelation;
import org.latentmap.internal.survey.Survey;

/**
 * Sorts items into a given number of factors when the user has no pattern: principal components of the items'
 * correlations, a varimax rotation (Kaiser 1958), and each item to the factor on which it loads most.
 */
public final class ItemGrouping {
    private static final int SWEEPS = 100;

    private ItemGrouping() {}

    /** The items of each factor, in the order of the factors' first items. */
    public static List<List<String>> of(Survey survey, int factors) {
        List<String> items = survey.items();
        if (factors == 1) {
            return List.of(items);
        }
        if (2 * factors > items.size()) {
            throw tooMany(factors, "there are only " + items.size() + " items");
        }
        double[][] axes = Matrices.principalAxes(ItemCorrelation.of(survey), factors);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int first = 0; first < factors; first++) {
                for (int second = 0; second < first; second++) {
                    rotateToVarimax(axes[first], axes[second]);
                }
            }
        }
        Map<Integer, List<String>> groups = new LinkedHashMap<>();
        for (int item = 0; item < items.size(); item++) {
            int best = 0;
            for (int factor = 1; factor < factors; factor++) {
                best = Math.abs(axes[factor][item]) > Math.abs(axes[best][item]) ? factor : best;
            }
            groups.computeIfAbsent(best, key -> new ArrayList<>()).add(items.get(item));
        }
        if (groups.size() < factors || groups.values().stream().anyMatch(group -> group.size() < 2)) {
            throw tooMany(factors, "the items fall into the groups " + groups.values());
        }
        return List.copyOf(groups.values());
    }

    private static BadInputException tooMany(int factors, String reason) {
        return new BadInputException("A model with " + factors + " factors is not identified: each needs two items of"
                + " its own, and " + reason + ". Ask for fewer factors, or write a model file.");
    }

    /** The plane rotation that maximises the variance of the squared loadings. */
    private static void rotateToVarimax(double[] x, double[] y) {
        int count = x.length;
        double[] u = new double[count];
        double[] v = new double[count];
        Arrays.setAll(u, i -> x[i] * x[i] - y[i] * y[i]);
        Arrays.setAll(v, i -> 2 * x[i] * y[i]);
        Vectors.shift(u, -Vectors.mean(u));
        Vectors.shift(v, -Vectors.mean(v));
        double angle = Math.atan2(2 * Vectors.dot(u, v), Vectors.dot(u, u) - Vectors.dot(v, v)) / 4;
        double[] oldX = x.clone();
        Vectors.scale(x, Math.cos(angle));
        Vectors.addScaled(x, Math.sin(angle), y);
        Vectors.scale(y, Math.cos(angle));
        Vectors.addScaled(y, -Math.sin(angle), oldX);
    }
}
