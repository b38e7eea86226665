package org.latentmap.internal.engine.index;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.areas.Indicators;
import org.latentmap.internal.areas.Regions;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.FamilyFit;
import org.latentmap.internal.fit.FitProducts;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.SamplingBudget;
import org.latentmap.internal.index.IndexCriteria;
import org.latentmap.internal.index.IndexData;
import org.latentmap.internal.index.IndexFit;
import org.latentmap.internal.index.IndexModel;
import org.latentmap.internal.mapping.FieldMap;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.operations.TableInputs;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.table.Labels;
import org.latentmap.internal.table.Table;

/** Index: one latent index from the indicators of areas, which may be grouped in cities. */
public final class IndexOperation implements Family {
    private static final int MAX_INDICATORS = 200;

    /** Their covariance is dense. */
    private static final int MAX_CITIES = 500;

    private static final Input<Table> AREAS = Input.layer(
                    "areas",
                    Input.Kind.POLYGONS,
                    "Areas",
                    "Polygons, such as census tracts, with a column for each indicator.")
            .at(Input.Level.OPERAND);
    private static final Input<String> ITEMS = Input.text(
            "items",
            Input.Kind.COLUMNS,
            "Indicators",
            "Columns of numbers. The index rises with the first. Globs and ranges work: a,c..f,pct_*.");
    private static final Input<String> GROUP = Input.text(
            "group", Input.Kind.COLUMN, "City column", "Groups the areas in cities, each with an effect of its own.");
    private static final Input<String> MODEL = Input.choice(
                    "model",
                    "Model",
                    "Uhfm has no spatial structure. Asfm and afm use the cities' means alone, with and without it.",
                    "shfm",
                    "uhfm",
                    "asfm",
                    "afm")
            .orElse("shfm")
            .advanced();
    private static final Input<Double> ONE_PHI = Input.number("phi", "", "", 0, 1e4);
    private static final Input<String> PHI = Input.text(
                    "phi",
                    Input.Kind.TEXT,
                    "Strength of smoothing",
                    "How alike neighbours are. Of several, such as 1,5,7, the one with the lowest DIC is mapped.")
            .orElse(5)
            .advanced();
    private static final Input<Boolean> COMPARATORS = Input.flag(
                    "comparators", "Fit the comparators", "Also fits the other models, for the table of criteria.")
            .advanced();
    private static final Input<Long> WORST = Input.integer(
                    "worst",
                    "Number of worst",
                    "Gives the probability of being among so many highest. By default a tenth of the areas, and of the cities.",
                    1,
                    Regions.MAX_COUNT)
            .advanced();

    static final Operation INDEX = new Operation(
            "index",
            "Build an index of areas",
            "Combines the indicators of areas in one index, such as vulnerability, and ranks the areas and their cities with the uncertainty.",
            Lists.join(
                    List.of(
                            AREAS,
                            ITEMS,
                            GROUP,
                            TableInputs.ID.at(Input.Level.USUAL),
                            TableInputs.LOG.at(Input.Level.USUAL),
                            WORST,
                            MODEL,
                            PHI,
                            COMPARATORS),
                    Regions.INPUTS,
                    PredictInputs.EXCEEDING,
                    PredictInputs.PLACING,
                    List.of(TableInputs.MISSING, TableInputs.CRS, TableInputs.LAYER),
                    SamplingInputs.ALL),
            Lists.join(IndexProducts.OUTPUTS, FieldMap.OUTPUTS, FitProducts.SAMPLED, FitPage.OUTPUTS),
            IndexOperation::run);

    @Override
    public String name() {
        return INDEX.name();
    }

    @Override
    public List<Operation> operations() {
        return List.of(INDEX);
    }

    @Override
    public void predict(Fitted fit, String fileName, Arguments arguments, Results results, Monitor monitor) {
        show((FamilyFit) fit, arguments, results, monitor);
    }

    private static void show(FamilyFit fit, Arguments arguments, Results results, Monitor monitor) {
        fit.tell(results);
        new IndexProducts(fit, arguments, results).add(monitor).addTo(results, fit, arguments);
    }

    private static void run(Arguments arguments, Results results, Monitor monitor) {
        Table table = arguments.get(AREAS);
        SamplingBudget budget = new SamplingBudget(arguments);
        Set<String> warnings = new LinkedHashSet<>(table.warnings());
        List<String> names = Indicators.require(table, arguments, ITEMS, MAX_INDICATORS);
        if (table.size() < 3) {
            throw new BadInputException(table.name() + " has " + Words.count(table.size(), "area")
                    + ", and an index needs 3 or more. Check the file and its layer.");
        }
        double[][] values = Indicators.read(table, names, arguments, warnings::add);
        Regions regions = Regions.read(
                table,
                IntStream.range(0, table.size()).toArray(),
                TableInputs.ids(table, arguments, warnings::add),
                arguments,
                warnings::add);
        Labels cities = arguments
                .find(GROUP)
                .map(column -> Labels.read(table, column, "city", warnings::add))
                .orElse(new Labels(List.of("all"), new int[table.size()]));
        if (cities.names().size() > MAX_CITIES) {
            throw new BadInputException("--group gives " + cities.names().size() + " cities, and the limit is "
                    + MAX_CITIES + ". Choose a coarser column.");
        }
        int[][] neighbours = regions.neighbours(arguments);
        int[][] within = IntStream.range(0, table.size())
                .mapToObj(tract -> Arrays.stream(neighbours[tract])
                        .filter(other -> cities.of()[other] == cities.of()[tract])
                        .toArray())
                .toArray(int[][]::new);
        IndexData data = new IndexData(names, values, cities.names(), cities.of(), regions.positions(), within);
        check(data, regions, neighbours, warnings::add);
        List<IndexModel> models = models(arguments, data);
        budget.require(IndexMemory.of(data));
        IndexProducts.plan(arguments, data, models.get(0), regions, results::warn);
        arguments
                .caller()
                .announce(Lists.join(FitProducts.SAMPLED_FILES, IndexProducts.files(arguments, data, models.get(0))));

        List<IndexDetails.Compared> compared = new ArrayList<>();
        IndexFit best = null;
        double lowest = Double.POSITIVE_INFINITY;
        for (IndexModel model : models) {
            double from = 0.8 * compared.size() / models.size();
            IndexFit fit = IndexFit.fit(
                    data,
                    model,
                    budget.take(1.0 / (models.size() - compared.size())),
                    monitor.stage(from, from + 0.8 / models.size()));
            IndexCriteria criteria = IndexCriteria.of(fit);
            compared.add(new IndexDetails.Compared(
                    model,
                    criteria,
                    fit.sample().converged(),
                    IntStream.range(0, data.cities().size())
                            .mapToDouble(city -> Vectors.mean(
                                    fit.sample().column(fit.layout().cityEffect(city))))
                            .toArray()));
            if (best == null
                    || (model.variant() == best.model().variant()
                            && criteria.dic().value() < lowest)) {
                best = fit;
                lowest = criteria.dic().value();
            }
        }
        IndexDetails details = new IndexDetails(
                data,
                requireNonNull(best).model(),
                regions,
                neighbours,
                compared,
                arguments.find(WORST).orElse(0L).intValue());
        FamilyFit saved =
                FamilyFit.of("index", table.name(), IndexCodec.store(details), best.sample(), budget, warnings);
        FitProducts.add(saved, results);
        show(saved, arguments, results, monitor.stage(0.8, 1));
    }

    /** The model to map comes first. */
    private static List<IndexModel> models(Arguments arguments, IndexData data) {
        IndexModel.Variant chosen =
                IndexModel.Variant.valueOf(arguments.get(MODEL).toUpperCase(Locale.ROOT));
        List<Double> phis = Arrays.stream(arguments.get(PHI).split(",", -1))
                .map(ONE_PHI.reader())
                .distinct()
                .toList();
        Predicate<IndexModel> possible =
                model -> !model.aggregates() || data.cities().size() >= 3;
        if (!possible.test(new IndexModel(chosen, 0))) {
            throw new BadInputException(
                    chosen + " is a model of the cities' means, and needs a --group with 3 or more cities.");
        }
        return Stream.concat(
                        Stream.of(chosen),
                        Arrays.stream(IndexModel.Variant.values()).filter(other -> arguments.get(COMPARATORS)))
                .distinct()
                .flatMap(variant -> (variant == IndexModel.Variant.SHFM ? phis : List.of(0.0))
                        .stream().map(phi -> new IndexModel(variant, phi)))
                .filter(possible)
                .toList();
    }

    private static void check(IndexData data, Regions regions, int[][] neighbours, Consumer<String> warn) {
        List<String> blank = IntStream.range(0, data.tracts())
                .filter(tract -> Arrays.stream(data.values()).allMatch(own -> Double.isNaN(own[tract])))
                .mapToObj(regions.ids()::get)
                .toList();
        if (!blank.isEmpty()) {
            warn.accept("No indicator has a value in " + Words.count(blank.size(), "area") + " (" + Words.some(blank)
                    + "). The index there comes from the neighbours and the city alone.");
        }
        List<String> islands = IntStream.range(0, data.tracts())
                .filter(tract -> neighbours[tract].length == 0)
                .mapToObj(regions.ids()::get)
                .toList();
        if (!islands.isEmpty()) {
            warn.accept("With no neighbour to borrow from: " + Words.count(islands.size(), "area") + " ("
                    + Words.some(islands) + "). If they should have some, widen --snap.");
        }
        long[] copied = Arrays.stream(data.weights())
                .mapToLong(byCity ->
                        Arrays.stream(byCity).filter(weight -> weight < 1).count())
                .toArray();
        List<String> coarse = IntStream.range(0, copied.length)
                .filter(k -> copied[k] > 0)
                .mapToObj(k -> data.indicators().get(k) + " (in " + copied[k] + ")")
                .toList();
        if (!coarse.isEmpty()) {
            warn.accept("In some cities, all areas have the same value of " + Words.some(coarse)
                    + ". Such a value counts once for its city, and not once for each area.");
        }
    }
}
