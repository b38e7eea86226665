package org.latentmap.internal.engine.items;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.criteria.Classification;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.FamilyFit;
import org.latentmap.internal.fit.FitProducts;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.SamplingBudget;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.items.AnswerScores;
import org.latentmap.internal.items.Answers;
import org.latentmap.internal.items.ItemSpace;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.items.ItemsModel;
import org.latentmap.internal.mapping.FieldMap;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.operations.TableInputs;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.table.Labels;
import org.latentmap.internal.table.Table;

/** Items: where a task is hard, from answers to items that have locations. */
public final class ItemsOperation implements Family {
    private static final int MAX_EMBEDDED = 1000;

    private static final Input<Table> TABLE = Input.layer(
                    "table",
                    Input.Kind.TABLE,
                    "Answers",
                    "A table with one answer in each row, or with a row for each person.")
            .at(Input.Level.OPERAND);
    private static final Input<String> MODEL = Input.choice(
                    "model",
                    "Model",
                    "Sgp has a Gaussian field. The others have a CAR over Voronoi neighbours; 2plus adds discrimination, and 3plus guessing too.",
                    "sgp",
                    "1plus",
                    "2plus",
                    "3plus")
            .orElse("sgp")
            .advanced();
    private static final Input<String> KERNEL = Input.choice(
                    "kernel",
                    "Kernel",
                    "Gaussian is the squared exponential.",
                    "gaussian",
                    "exponential",
                    "matern32",
                    "matern52")
            .orElse("gaussian")
            .advanced();
    private static final Input<Boolean> DISCRIMINATION = Input.flag(
                    "discrimination", "Discrimination", "Items may differ in how sharply they tell abilities apart.")
            .advanced();
    private static final Input<Boolean> GUESSING = Input.flag(
                    "guessing", "Guessing", "A right answer may be luck. For two categories only.")
            .advanced();
    private static final Input<Double> HOLDOUT = Input.number(
                    "holdout",
                    "Share to hold out",
                    "Also fits without this share of the pairs of person and item, and scores its predictions of them.",
                    0,
                    0.51)
            .advanced();

    static final Operation ITEMS = new Operation(
            "items",
            "Map the difficulty of located items",
            "Estimates persons' abilities and the difficulty of items that have locations, such as photographs, and maps where the task is hard.",
            Lists.join(
                    List.of(TABLE),
                    AnswerTable.INPUTS,
                    ItemFacts.INPUTS,
                    List.of(MODEL, KERNEL, DISCRIMINATION, GUESSING, HOLDOUT),
                    PredictInputs.EXCEEDING,
                    PredictInputs.PLACING,
                    List.of(TableInputs.MISSING, TableInputs.CRS, TableInputs.X, TableInputs.Y, TableInputs.LAYER),
                    SamplingInputs.ALL),
            Lists.join(FieldMap.OUTPUTS, ItemsProducts.OUTPUTS, FitProducts.SAMPLED, FitPage.OUTPUTS),
            ItemsOperation::run);

    @Override
    public String name() {
        return ITEMS.name();
    }

    @Override
    public List<Operation> operations() {
        return List.of(ITEMS);
    }

    @Override
    public void predict(Fitted fit, String fileName, Arguments arguments, Results results, Monitor monitor) {
        show((FamilyFit) fit, arguments, results, monitor);
    }

    private static void show(FamilyFit fit, Arguments arguments, Results results, Monitor monitor) {
        fit.tell(results);
        new ItemsProducts(fit, arguments, results).add(monitor).addTo(results, fit, arguments);
    }

    private static void run(Arguments arguments, Results results, Monitor monitor) {
        Table table = arguments.get(TABLE);
        SamplingBudget budget = new SamplingBudget(arguments);
        Set<String> warnings = new LinkedHashSet<>(table.warnings());
        AnswerTable read = AnswerTable.read(table, arguments, warnings::add);
        Answers answers = read.answers();
        ItemFacts facts = new ItemFacts(table, read, arguments, warnings::add);
        ItemsModel model = model(arguments, answers, facts.groups());
        Locations sites = facts.locations().orElseGet(() -> embedded(answers, warnings::add));
        budget.require(ItemsMemory.of(answers));
        ItemsProducts.plan(arguments, sites, results::warn);
        arguments
                .caller()
                .announce(Lists.join(FitProducts.SAMPLED_FILES, ItemsProducts.files(arguments, answers, sites)));
        ItemSpace space = ItemsDetails.space(sites);
        double split = arguments.has(HOLDOUT) ? 0.4 : 0;
        Classification heldOut = arguments
                .find(HOLDOUT)
                .map(share -> heldOut(
                        answers, space, model, share, budget.take(split), warnings::add, monitor.stage(0, split)))
                .orElse(null);
        ItemsFit fit = ItemsFit.fit(answers, space, model, budget.take(1), monitor.stage(split, 0.8));
        FamilyFit saved = FamilyFit.of(
                "items",
                table.name(),
                ItemsCodec.store(ItemsDetails.of(
                        answers,
                        model,
                        sites,
                        heldOut,
                        PredictInputs.threshold(arguments, true).fromSurvey())),
                fit.sample(),
                budget,
                warnings);
        FitProducts.add(saved, results);
        show(saved, arguments, results, monitor.stage(0.8, 1));
    }

    private static ItemsModel model(Arguments arguments, Answers answers, Labels groups) {
        String name = arguments.get(MODEL);
        boolean field = name.equals("sgp");
        if (!field && Stream.of(KERNEL, DISCRIMINATION, GUESSING).anyMatch(arguments::isChanged)) {
            throw new BadInputException("--kernel, --discrimination and --guessing go with --model sgp. The model "
                    + name + " sets them itself.");
        }
        boolean guessing = arguments.get(GUESSING) || name.equals("3plus");
        if (guessing && answers.steps() > 1) {
            throw new BadInputException("Guessing is for right-or-wrong answers, and these have "
                    + answers.categories().size() + " categories. Leave it out.");
        }
        return new ItemsModel(
                field ? Kernel.valueOf(arguments.get(KERNEL).toUpperCase(Locale.ROOT)) : null,
                arguments.get(DISCRIMINATION) || name.equals("2plus") || name.equals("3plus"),
                guessing,
                groups.names(),
                groups.of());
    }

    private static Locations embedded(Answers answers, Consumer<String> warn) {
        if (answers.items().size() > MAX_EMBEDDED) {
            throw new BadInputException("There are no coordinates, and at most " + Words.count(MAX_EMBEDDED, "item")
                    + " can be placed by their answers. Give --locations, or --x and --y.");
        }
        List<Position> positions = ItemSpace.embed(answers).positions();
        if (positions.stream().anyMatch(at -> !Double.isFinite(at.x() + at.y()))
                || positions.stream().distinct().count() < 3) {
            throw new BadInputException(
                    "There are no coordinates, and the items' answers are too alike to place them by. Give --locations, or --x and --y.");
        }
        warn.accept(
                "The items have no coordinates, so they were placed by how alike their answers are (principal components), and the maps show that space. This uses the answers twice, once to place the items and once to fit them, so the maps look surer and the predictions better than they are.");
        return new Locations(
                Crs.PLANE,
                positions.stream().mapToDouble(Position::x).toArray(),
                positions.stream().mapToDouble(Position::y).toArray());
    }

    /** A person's repeated answers to an item go together, or they would give each other away. */
    private static Classification heldOut(
            Answers answers,
            ItemSpace space,
            ItemsModel model,
            double share,
            SamplerSettings settings,
            Consumer<String> warn,
            Monitor monitor) {
        RandomGenerator random = new SplittableRandom(settings.seed()).split();
        Map<List<Integer>, Boolean> aside = new HashMap<>();
        IntPredicate isAside = row -> aside.computeIfAbsent(
                List.of(answers.person()[row], answers.item()[row]), pair -> random.nextDouble() < share);
        Answers unseen = answers.select(
                IntStream.range(0, answers.size()).filter(isAside).toArray());
        if (unseen.size() == 0 || unseen.size() == answers.size()) {
            throw new BadInputException(
                    "There are too few answers to hold out that share of them. Leave out --holdout.");
        }
        ItemsFit fit = ItemsFit.fit(
                answers.select(IntStream.range(0, answers.size())
                        .filter(isAside.negate())
                        .toArray()),
                space,
                model,
                settings,
                monitor.stage(0, 0.95));
        if (!fit.sample().converged()) {
            warn.accept("The fit without the held-out answers did not converge, so their scores cannot be trusted.");
        }
        return Classification.of(
                        AnswerScores.of(fit, unseen, settings.threads(), monitor.stage(0.95, 1))
                                .fitted(),
                        unseen.category())
                .thinned();
    }
}
