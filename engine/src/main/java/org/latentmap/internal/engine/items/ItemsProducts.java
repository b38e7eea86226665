package org.latentmap.internal.engine.items;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latentmap.api.Warning;
import org.latentmap.internal.criteria.Classification;
import org.latentmap.internal.diagnostics.Estimate;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.items.AnswerScores;
import org.latentmap.internal.items.Answers;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.items.ItemsLayout;
import org.latentmap.internal.items.ItemsModel;
import org.latentmap.internal.items.Traits;
import org.latentmap.internal.mapping.GridPlan;
import org.latentmap.internal.mapping.PredictionPlan;
import org.latentmap.internal.mapping.Shown;
import org.latentmap.internal.mapping.SurveyAverage;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.report.ModelPart;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.results.TableBuilder;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.style.FeatureStyle;
import org.latentmap.internal.style.Ramp;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** The tables, layers and report sections of an items fit. */
final class ItemsProducts {
    private static final Output ITEMS = new Output("items", Output.Format.FEATURES, "Each item's difficulty");
    private static final Output SCORES = new Output("scores", Output.Format.CSV, "Each person's ability");
    private static final Output ACCURACY =
            new Output("accuracy", Output.Format.CSV, "Accuracy and AUC, in sample and held out");
    private static final Output ROC = new Output("roc", Output.Format.CSV, "The ROC curves");
    static final List<Output> OUTPUTS = List.of(ITEMS, ITEMS.style(), SCORES, ACCURACY, ROC);

    private final Fitted saved;
    private final ItemsDetails details;
    private final ItemsFit fit;
    private final Answers answers;
    private final List<ItemsLayout.State> states;
    private final PredictionPlan plan;
    private final Results results;

    ItemsProducts(Fitted saved, PredictionPlan plan, Results results) {
        this.saved = saved;
        this.plan = plan;
        this.results = results;
        ItemsContent content = saved.content(ItemsContent.class);
        details = content.details();
        fit = content.fit();
        answers = details.answers();
        states = fit.states(Integer.MAX_VALUE);
    }

    /** The data files that a fit to these answers will give. */
    static List<String> files(Answers answers, PredictionPlan plan) {
        return Lists.join(
                ITEMS.featureFiles(),
                List.of(SCORES.file(), ACCURACY.file(), ROC.file()),
                plan.files(DifficultyMap.names(answers), List.of()));
    }

    FitPage add(Monitor monitor) {
        Locations sites = details.sites();
        Threshold threshold = plan.threshold();
        GridPlan grid = requireNonNull(plan.grid());
        Shown shown = Shown.blank();
        MapView.Drawing drawing = shown.drawing();
        List<int[]> maps = fit.mappedSteps();
        List<String> names = DifficultyMap.names(answers);
        plan.run(new DifficultyMap(saved, fit, threshold), results, shown, monitor.stage(0, 0.6));
        for (int map = 0; map < maps.size(); map++) {
            int[] steps = maps.get(map);
            double[] own = IntStream.range(0, answers.items().size())
                    .mapToDouble(j -> Arrays.stream(steps)
                            .mapToDouble(step -> Vectors.mean(draws(traits -> traits.difficulties()[step][j])))
                            .average()
                            .orElseThrow())
                    .toArray();
            drawing.scores()
                    .add(new MapView.Scores(
                            names.get(map),
                            "scores",
                            "Difficulty of the items",
                            "Each item's own difficulty, averaged where there are several. It varies more than the area's does.",
                            own));
            if (!threshold.fromSurvey()) {
                SurveyAverage.warnIfFar(
                        names.get(map),
                        "items",
                        Vectors.mean(own),
                        Math.sqrt(Vectors.variance(own)),
                        results.about(Warning.Kind.PREDICTION));
            }
        }
        List<Estimate> difficulties = addItems(sites, threshold);
        int[] given = new int[answers.persons().size()];
        Arrays.stream(answers.person()).forEach(person -> given[person]++);
        List<Estimate> abilities = IntStream.range(0, given.length)
                .mapToObj(i -> Estimate.of(draws(traits -> traits.abilities()[i])))
                .toList();
        new TableBuilder(given.length)
                .text("id", answers.persons()::get)
                .estimate("ability", abilities::get)
                .number("answers", i -> given[i])
                .addTo(results, SCORES);
        List<Section> sections = List.of(
                ItemsSections.model(saved, details),
                ItemsSections.ranked("items", "Hardest and easiest items", "Difficulty", answers.items(), difficulties),
                ItemsSections.ranked("scores", "Most and least able persons", "Ability", answers.persons(), abilities),
                ItemsSections.curves(fit),
                ItemsSections.accuracy(addAccuracy(monitor.stage(0.6, 1)), answers));
        Crs crs = grid.crs();
        Envelope window = grid.grid().extent();
        MapView map = new MapView(
                crs.name(),
                details.crs() == null ? 0 : grid.metresPerUnit(),
                sites.in(crs, sites.locatedRows()),
                "item",
                window,
                drawing,
                plan.hotspots().inWords());
        ObjectNode record = JsonNodeFactory.instance
                .objectNode()
                .put("family", saved.family())
                .put("rows_used", answers.size())
                .put("persons", given.length)
                .put("items", answers.items().size())
                .put("model", details.model().label())
                .put("ordered", answers.ordered())
                .put("embedded", details.crs() == null)
                .put("relative_to", threshold.fromSurvey() ? "survey" : "model");
        answers.categories().forEach(record.putArray("categories")::add);
        return new FitPage(
                Lists.join(shown.sections(), sections),
                () -> ModelPart.none(saved.summaries()),
                ItemsSections.facts(details),
                record,
                map,
                grid);
    }

    private double[] draws(ToDoubleFunction<Traits> value) {
        return states.stream().map(ItemsLayout.State::traits).mapToDouble(value).toArray();
    }

    private List<Estimate> addItems(Locations sites, Threshold threshold) {
        ItemsModel model = details.model();
        int[][] counts = answers.counts();
        List<Estimate> difficulties = IntStream.range(0, counts.length)
                .mapToObj(j -> Estimate.of(draws(traits -> traits.difficulty(j))))
                .toList();
        double[] origins = threshold.origins(ItemsFit.averageDifficulties(
                states, IntStream.range(0, answers.steps()).toArray()));
        TableBuilder table = new TableBuilder(counts.length)
                .text("item", answers.items()::get)
                .estimate("difficulty", difficulties::get)
                .number("difficulty_exceedance", j -> threshold.share(draws(traits -> traits.difficulty(j)), origins))
                .number("answers", j -> IntStream.of(counts[j]).sum());
        Map<String, Function<Traits, double[]>> further = new LinkedHashMap<>();
        IntStream.range(0, answers.steps() == 1 ? 0 : answers.steps())
                .forEach(step -> further.put(
                        "difficulty_" + answers.categories().get(step + 1), traits -> traits.difficulties()[step]));
        if (!answers.covariates().isEmpty()) {
            further.put("slope", Traits::slopes);
        }
        if (model.discrimination()) {
            further.put("discrimination", Traits::discriminations);
        }
        if (model.guessing()) {
            further.put("guessing", Traits::guessing);
        }
        further.forEach((stem, values) ->
                table.estimate(stem, j -> Estimate.of(draws(traits -> values.apply(traits)[j]))));
        if (!model.groups().isEmpty()) {
            table.text("group", j -> model.groups().get(model.groupOf()[j]));
        }
        if (details.crs() == null) {
            table.number("x", j -> sites.x()[j]).number("y", j -> sites.y()[j]);
        }
        Product layer = table.layer(
                "items",
                new Table.Shapes(Point.class, sites.crs(), false),
                j -> new GeometryFactory().createPoint(sites.coordinate(j)));
        FeatureStyle style = new FeatureStyle(
                "Difficulty of the items",
                "difficulty_mean",
                Ramp.diverging(difficulties.stream()
                        .mapToDouble(each -> Math.abs(each.mean()))
                        .max()
                        .orElseThrow()),
                false);
        results.features(ITEMS, layer, style);
        return difficulties;
    }

    private Map<String, Classification> addAccuracy(Monitor monitor) {
        AnswerScores scores = AnswerScores.of(fit, answers, plan.job().threads(), monitor);
        Map<String, Classification> all = new LinkedHashMap<>();
        all.put(
                "in sample",
                Classification.of(scores.fitted(), answers.category()).thinned());
        all.put(
                "leave one out",
                Classification.of(scores.leftOut(), answers.category()).thinned());
        Optional.ofNullable(details.heldOut()).ifPresent(held -> all.put("held out", held));
        results.table(
                ACCURACY,
                List.of("set", "answers", "accuracy", "auc"),
                all.entrySet().stream()
                        .map(set -> List.of(
                                set.getKey(),
                                set.getValue().answers(),
                                (float) set.getValue().accuracy(),
                                (float) set.getValue().auc())));
        results.table(
                ROC,
                List.of("set", "category", "false_positive_rate", "true_positive_rate"),
                all.entrySet().stream()
                        .flatMap(set -> set.getValue().curves().entrySet().stream()
                                .flatMap(curve -> IntStream.range(
                                                0, curve.getValue().truePositive().length)
                                        .mapToObj(i -> List.of(
                                                set.getKey(),
                                                answers.categories().get(curve.getKey()),
                                                (float) curve.getValue().falsePositive()[i],
                                                (float) curve.getValue().truePositive()[i])))));
        return all;
    }
}
