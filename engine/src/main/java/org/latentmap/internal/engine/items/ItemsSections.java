package org.latentmap.internal.engine.items;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.criteria.Classification;
import org.latentmap.internal.diagnostics.Estimate;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.items.Answers;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.items.ItemsLayout;
import org.latentmap.internal.items.ItemsModel;
import org.latentmap.internal.items.Traits;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.report.Chart;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.run.Words;

/** The report's words, tables and charts on an items fit. */
final class ItemsSections {
    private static final int LISTED_AT_EACH_END = 8;
    private static final int MAX_DRAWN_GROUPS = 14;

    private ItemsSections() {}

    /** What a difficulty of 0 means. */
    static String scale(Answers answers) {
        return "Difficulty is in log odds. At 0, a person of average ability is as likely to give "
                + (answers.steps() == 1
                        ? Words.quote(answers.categories().get(1)) + " as not."
                        : answers.ordered()
                                ? "a high answer as a low one."
                                : "this answer as "
                                        + Words.quote(answers.categories().get(0)) + ".");
    }

    static Section model(Fitted saved, ItemsDetails details) {
        Set<String> ofItems = Set.of("difficulty", "slope", "discrimination", "guessing");
        List<List<String>> rows = saved.summaries().stream()
                .filter(summary -> !ofItems.contains(Variables.stem(summary.variable())))
                .map(summary -> List.of(
                        summary.variable(),
                        summary.variable().startsWith("length_scale") && details.crs() != null
                                ? Words.distance(summary.median()) + " (" + Words.distance(summary.lower()) + " to "
                                        + Words.distance(summary.upper()) + ")"
                                : Section.interval(summary.median(), summary.lower(), summary.upper(), 2)))
                .toList();
        return Section.of(
                        "model",
                        "What makes an item hard",
                        scale(details.answers())
                                + (details.model().kernel() == null
                                        ? " Under this model each place on the map has the difficulty of its nearest item."
                                        : " The field is the part of difficulty that depends on place, and is what the maps show. The nugget is each item's own part. Places two length scales apart are all but unrelated."))
                .withTable(List.of("Parameter", "Median (95% interval)"), rows, row -> false);
    }

    static Section ranked(String stem, String title, String quantity, List<String> names, List<Estimate> all) {
        int[] order = Vectors.order(all.size(), index -> -all.get(index).mean());
        return Section.of(
                        stem,
                        title,
                        "Intervals are 95%. " + stem + ".csv has all " + Section.fixed(all.size(), 0) + ".")
                .withTable(
                        List.of("Id", "Rank", quantity),
                        IntStream.range(0, order.length)
                                .filter(rank -> rank < LISTED_AT_EACH_END || rank >= order.length - LISTED_AT_EACH_END)
                                .mapToObj(rank -> List.of(
                                        names.get(order[rank]),
                                        Section.fixed(rank + 1, 0),
                                        Section.interval(all.get(order[rank]), 2)))
                                .toList(),
                        row -> false);
    }

    static Section curves(ItemsFit fit) {
        ItemsModel model = fit.layout().model();
        Answers answers = fit.layout().answers();
        List<Traits> draws = fit.states(Math.max(5, 5000 / answers.items().size())).stream()
                .map(ItemsLayout.State::traits)
                .toList();
        List<String> groups = model.groups().isEmpty()
                ? List.of("all items")
                : model.groups()
                        .subList(0, Math.min(MAX_DRAWN_GROUPS, model.groups().size()));
        List<Chart.Series> expected = new ArrayList<>();
        List<Chart.Series> information = new ArrayList<>();
        for (String name : groups) {
            int[] items = IntStream.range(0, answers.items().size())
                    .filter(j -> model.groups().isEmpty() || model.groupOf()[j] == expected.size())
                    .toArray();
            expected.add(Chart.Series.line(
                    name,
                    -4,
                    4,
                    ability -> draws.stream()
                            .mapToDouble(draw -> Arrays.stream(items)
                                    .mapToDouble(j -> draw.meanScore(answers, j, ability))
                                    .average()
                                    .orElseThrow())
                            .average()
                            .orElseThrow()));
            information.add(Chart.Series.line(
                    name,
                    -4,
                    4,
                    ability -> draws.stream()
                            .mapToDouble(draw -> Arrays.stream(items)
                                    .mapToDouble(j -> draw.information(answers, j, ability))
                                    .sum())
                            .average()
                            .orElseThrow()));
        }
        String score = answers.steps() == 1
                ? "Probability of " + Words.quote(answers.categories().get(1))
                : answers.ordered()
                        ? "Mean answer, in steps above the lowest"
                        : "Probability of any answer but "
                                + Words.quote(answers.categories().get(0));
        return Section.of(
                        "curves",
                        "Characteristic and information curves",
                        "The first shows how answers rise with ability, averaged over a group's items. The second shows how much one answer to each of them tells about ability: its standard error is one over the root of the information.")
                .withCharts(List.of(
                        new Chart(score, "Ability", expected), new Chart("Total information", "Ability", information)));
    }

    static Section accuracy(Map<String, Classification> all, Answers answers) {
        List<Chart> charts = IntStream.range(0, answers.categories().size())
                .boxed()
                .filter(category ->
                        all.values().stream().anyMatch(set -> set.curves().containsKey(category)))
                .map(category -> new Chart(
                        "ROC: true positive rate for "
                                + Words.quote(answers.categories().get(category)),
                        "False positive rate",
                        all.entrySet().stream()
                                .flatMap(set -> Stream.ofNullable(
                                                set.getValue().curves().get(category))
                                        .map(roc -> new Chart.Series(
                                                set.getKey(),
                                                Chart.Mark.LINE,
                                                roc.falsePositive(),
                                                roc.truePositive())))
                                .toList()))
                .toList();
        return Section.of(
                        "accuracy",
                        "How well the answers are predicted",
                        "Accuracy is the share of answers that were the likeliest one. AUC is 0.5 for guessing and 1 for perfect prediction, averaged over the categories. Leave one out predicts each answer from all the others, the person's other answers to that item included; --holdout sets whole pairs of person and item aside.")
                .withTable(
                        List.of("Set", "Answers", "Accuracy", "AUC"),
                        all.entrySet().stream()
                                .map(set -> List.of(
                                        set.getKey(),
                                        Section.fixed(set.getValue().answers(), 0),
                                        Section.fixed(set.getValue().accuracy(), 3),
                                        Section.fixed(set.getValue().auc(), 3)))
                                .toList(),
                        row -> false)
                .withCharts(charts);
    }

    static Map<String, String> facts(ItemsDetails details) {
        Answers answers = details.answers();
        Kernel kernel = details.model().kernel();
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put(
                "Model",
                details.model().label()
                        + (kernel == null
                                ? ", after Santos-Fernandez and Mengersen (2021)"
                                : " with the " + kernel.label() + " kernel, after Huang and Ghosh (2025)"));
        facts.put(
                "Data",
                Words.count(answers.size(), "answer") + " by "
                        + Words.count(answers.persons().size(), "person") + " to "
                        + Words.count(answers.items().size(), "item"));
        facts.put(
                "Categories",
                Words.some(answers.categories(), 30) + (answers.ordered() ? ", in that order" : ", in no order"));
        return facts;
    }
}
