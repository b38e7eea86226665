package org.latentmap.internal.engine.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentmap.internal.report.Chart;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.criteria.ItemFit;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.ItemAnswers;
import org.latentmap.internal.survey.ItemLikelihood;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.survey.ItemWording;
import org.latentmap.internal.survey.Survey;

/** The report's parts on the items: what they are, how they follow their factors, and how well they fit. */
public final class ItemSections {
    private static final double REACH = 3;

    private ItemSections() {}

    /** The columns are item, type, answered, missing, and the mean answer, which for a binary item is the share of yes. */
    public static List<Object> row(Survey survey, int index) {
        Item item = survey.items().get(index);
        ItemLikelihood likelihood = item.likelihood();
        ItemAnswers answers = survey.answersTo(index);
        double[] given = answers.given();
        double mean = Arrays.stream(given).map(likelihood.values()).average().orElse(Double.NaN);
        int[] counts = item.labels().isEmpty()
                ? new int[0]
                : answers.frequencies(item.labels().size());
        return List.of(
                item.name(),
                likelihood.wording().type(),
                given.length,
                survey.households() - given.length,
                mean,
                IntStream.range(0, counts.length)
                        .mapToObj(k -> item.labels().get(k) + ": " + counts[k])
                        .collect(Collectors.joining("; ")));
    }

    public static Section table(Survey survey) {
        List<List<String>> rows = IntStream.range(0, survey.items().size())
                .mapToObj(index -> row(survey, index).stream()
                        .map(cell -> cell instanceof Double mean ? Section.fixed(mean, 2) : cell.toString())
                        .toList())
                .toList();
        return Section.of(
                        "items",
                        "The items",
                        "How each column was read. For a binary item the mean is the share who endorse it.")
                .withTable(
                        List.of("Item", "Type", "Answered", "Missing", "Mean", "Categories, low to high"),
                        rows,
                        row -> false);
    }

    static Section curves(SpifaFit fit) {
        Parameters mean = fit.meanParameters();
        ItemResponse[] responses = mean.responses(fit.survey().items());
        List<Chart> charts = new ArrayList<>();
        for (FactorSpec factor : fit.model().factors()) {
            int k = fit.model().factors().indexOf(factor);
            List<Chart.Series> characteristic = new ArrayList<>();
            List<Chart.Series> information = new ArrayList<>();
            for (String name : factor.items()) {
                int j = fit.survey().names().indexOf(name);

                double loading = mean.loadings()[j][k];
                double intercept = mean.easiness()[j] + fit.survey().medianOffset(j);
                DoubleUnaryOperator eta = theta -> intercept + loading * theta;

                characteristic.add(Chart.Series.line(
                        name, -REACH, REACH, theta -> responses[j].characteristic(eta.applyAsDouble(theta))));
                information.add(Chart.Series.line(
                        name,
                        -REACH,
                        REACH,
                        theta -> loading * loading * responses[j].information(eta.applyAsDouble(theta))));
            }
            charts.add(new Chart("Characteristic curves", factor.name(), characteristic));
            charts.add(new Chart("Information", factor.name(), information));
        }

        return Section.of(
                        "curves",
                        "Item curves",
                        "A characteristic curve is the chance of a yes; for an ordinal item the expected category from 0 to 1, and"
                                + " for a continuous one the chance of a value above its mean. Information is highest where an item"
                                + " tells respondents apart best. Other factors are held at 0."
                                + notes(fit.survey(), ItemWording::curveNote))
                .withCharts(charts);
    }

    /** The different sentences that the items' types have for one place in the report, each after a space. */
    static String notes(Survey survey, Function<ItemWording, Optional<String>> note) {
        return survey.items().stream()
                .flatMap(item -> note.apply(item.likelihood().wording()).stream())
                .distinct()
                .map(sentence -> " " + sentence)
                .collect(Collectors.joining());
    }

    static Section fit(SpifaFit fit, List<ItemFit> checks) {
        List<List<String>> rows = IntStream.range(0, checks.size())
                .mapToObj(j -> List.of(
                        fit.survey().names().get(j),
                        Section.fixed(checks.get(j).observed(), 2),
                        Section.fixed(checks.get(j).lower(), 2) + " to "
                                + Section.fixed(checks.get(j).upper(), 2),
                        Section.fixed(checks.get(j).p(), 2),
                        checks.get(j).isPoor() ? "poor" : "fits"))
                .toList();
        return Section.of(
                        "item-fit",
                        "How well the items fit",
                        "Each item's correlation with the other items of its factor, in the survey and in surveys simulated from the"
                                + " fit. An item fits poorly if its posterior predictive p is below 0.01 or above 0.99; it may then belong"
                                + " to another factor too.")
                .withTable(
                        List.of("Item", "Observed", "Simulated (95%)", "p", "Verdict"),
                        rows,
                        j -> checks.get(j).isPoor());
    }
}
