package org.latentmap.internal.spifa.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Deadline;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.survey.Survey;

/**
 * Exploratory fits for one factor and upwards, and the confirmatory pattern that the chosen one suggests.
 *
 * @param rows the survey's households that the fits used
 * @param chosen an index into the fits
 * @param pattern each factor's items
 */
public record Exploration(int[] rows, List<ExploratoryFit> fits, int chosen, List<List<String>> pattern) {
    /** The SPIFA paper's rule for which items load on a factor. */
    public static final double SALIENT = 0.5;

    /** A larger survey is explored on evenly spaced rows. */
    public static final int MAX_HOUSEHOLDS = 3000;

    /**
     * Explores up to {@code most} factors. With 0, only the fit with the wanted number is kept. Past the
     * deadline it tries no further number of factors, except that a wanted one gets its principal components.
     *
     * @param wanted the number of factors, or empty for the lowest AIC among the fits with a {@link #isClear clear} pattern
     */
    public static Exploration of(
            Survey whole, int most, OptionalInt wanted, Deadline deadline, int threads, Monitor monitor) {
        int items = whole.items().size();
        if (2 * wanted.orElse(1) > items) {
            throw notIdentified(
                    wanted.orElse(1), "there " + (items == 1 ? "is" : "are") + " only " + Words.count(items, "item"));
        }
        int[] rows = Vectors.spaced(whole.households(), MAX_HOUSEHOLDS);
        Survey survey = whole.select(rows);
        int largest = Math.max(wanted.orElse(1), Math.min(most, items / 2));
        List<ExploratoryFit> fits = new ArrayList<>();
        try (Workers workers = new Workers(threads)) {
            NestedSearch search = new NestedSearch(survey, largest, deadline, workers);
            for (int factors = 1;
                    factors <= largest && (factors <= wanted.orElse(1) || !deadline.hasPassed());
                    factors++) {
                ExploratoryFit fit = search.next(monitor.stage((factors - 1.0) / largest, (double) factors / largest));
                if (most > 0 || factors == largest) {
                    fits.add(fit);
                }
            }
        }
        int chosen = IntStream.range(0, fits.size())
                .filter(index -> wanted.isPresent()
                        ? fits.get(index).loadings().length == wanted.getAsInt()
                        : index == 0 || isClear(fits.get(index)))
                .boxed()
                .min(Comparator.comparingDouble(index -> fits.get(index).aic()))
                .orElseThrow();
        return new Exploration(rows, fits, chosen, pattern(fits.get(chosen), survey.names()));
    }

    /** Whether every factor is the strongest of at least two salient items. */
    public static boolean isClear(ExploratoryFit fit) {
        double[][] loadings = fit.loadings();
        return IntStream.range(0, loadings.length).allMatch(k -> own(fit, k).count() >= 2);
    }

    private static IntStream own(ExploratoryFit fit, int factor) {
        double[] axis = fit.loadings()[factor];
        return IntStream.range(0, axis.length).filter(j -> strongest(fit, j) == factor && Math.abs(axis[j]) > SALIENT);
    }

    /** Whether the item is its factor's purest. That one loads on no other, which pins the factors down. */
    private static boolean isMarker(ExploratoryFit fit, int item) {
        int factor = strongest(fit, item);
        ToDoubleFunction<Integer> purity = j -> Math.pow(fit.loadings()[factor][j], 2)
                / Arrays.stream(fit.loadings())
                        .mapToDouble(axis -> axis[j] * axis[j])
                        .sum();
        return own(fit, factor).boxed().max(Comparator.comparingDouble(purity)).orElse(-1) == item;
    }

    private static int strongest(ExploratoryFit fit, int item) {
        return Vectors.order(fit.loadings().length, k -> -Math.abs(fit.loadings()[k][item]))[0];
    }

    /** Every item goes to its strongest factor, and in a clear fit also to any other on which it is salient. */
    private static List<List<String>> pattern(ExploratoryFit fit, List<String> names) {
        boolean clear = isClear(fit);
        List<List<String>> pattern = IntStream.range(0, fit.loadings().length)
                .mapToObj(k -> IntStream.range(0, names.size())
                        .filter(j -> strongest(fit, j) == k
                                || (clear && Math.abs(fit.loadings()[k][j]) > SALIENT && !isMarker(fit, j)))
                        .mapToObj(names::get)
                        .toList())
                .toList();
        if (pattern.stream().anyMatch(items -> items.size() < 2)) {
            throw notIdentified(pattern.size(), "the items fall into the groups " + pattern);
        }
        return pattern;
    }

    private static BadInputException notIdentified(int factors, String reason) {
        return new BadInputException("A model with " + Words.count(factors, "factor")
                + " is not identified: each needs two items of its own, and " + reason
                + ". List more items, ask for fewer factors, or write a model file.");
    }

    public ExploratoryFit best() {
        return fits.get(chosen);
    }
}
