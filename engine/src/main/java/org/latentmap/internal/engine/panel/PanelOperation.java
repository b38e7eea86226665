package org.latentmap.internal.engine.panel;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.latentmap.internal.areas.Regions;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.FamilyFit;
import org.latentmap.internal.fit.FitProducts;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.SamplingBudget;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.operations.FactorCount;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.operations.TableInputs;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.panel.FactorChoice;
import org.latentmap.internal.panel.PanelData;
import org.latentmap.internal.panel.PanelFit;
import org.latentmap.internal.panel.PanelModel;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.table.ColumnList;
import org.latentmap.internal.table.Labels;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.Polygonal;

/** Panel: latent factors of regions through time. */
public final class PanelOperation implements Family {
    private static final int MAX_AUTOMATIC_FREE = 60;
    private static final int MAX_FREE = 200;
    private static final double CHOICE_SHARE_OF_TIME = 0.4;

    private static final Input<Table> TABLE = Input.layer(
                    "table",
                    Input.Kind.TABLE,
                    "Panel",
                    "A table with a row for each region and time, or for each region.")
            .at(Input.Level.OPERAND);
    private static final Input<Table> REGIONS = Input.layer(
            "regions",
            Input.Kind.POLYGONS,
            "Regions",
            "Their polygons, with the same column of ids. By default the table's own.");
    private static final Input<String> REGION_ID = Input.text(
                    "region-id",
                    Input.Kind.TEXT,
                    "Id column of the regions",
                    "If it has another name than in the table.")
            .advanced();
    private static final Input<FactorCount> FACTORS = Input.text(
                    "factors", Input.Kind.TEXT, "Number of factors", "A number, or auto for the panel paper's choice.")
            .map(FactorCount::parse)
            .orElse("auto");
    private static final Input<String> ANCHOR = Input.text(
                    "anchor",
                    Input.Kind.COLUMNS,
                    "Lead variables",
                    "For each factor in turn, the variable that sets its scale and direction. By default the first that differ enough.")
            .advanced();
    private static final Input<Long> LAGS = Input.integer(
                    "lags", "Order of the autoregression", "How many earlier times a score depends on.", 1, 12)
            .orElse(1)
            .advanced();
    private static final Input<Boolean> COMMON = Input.flag(
                    "common-rho", "One autoregression", "All factors have the same coefficients.")
            .advanced();
    private static final Input<String> SPATIAL = Input.choice(
                    "spatial",
                    "Covariance of the regions",
                    "Free is any covariance, and sparse goes by neighbours. Auto takes free up to " + MAX_AUTOMATIC_FREE
                            + " regions.",
                    "auto",
                    "free",
                    "sparse",
                    "none")
            .orElse("auto")
            .advanced();
    private static final Input<String> CENTRE = Input.choice(
                    "centre",
                    "Zero of the scores",
                    "The regions' mean at each time, or over all times, which keeps a common trend in the scores.",
                    "time",
                    "overall")
            .orElse("time")
            .advanced();
    private static final Input<Long> FORECAST = Input.integer(
                    "forecast", "Times to forecast", "How many steps beyond the last time.", 0, 50)
            .orElse(1);

    static final Operation PANEL = new Operation(
            "panel",
            "Map a panel of regions",
            "Reduces variables that were measured in regions at several times to a few factors, and maps and forecasts them.",
            Lists.join(
                    List.of(
                            TABLE,
                            PanelTable.ITEMS,
                            PanelTable.ID,
                            PanelTable.TIME,
                            REGIONS,
                            FACTORS,
                            TableInputs.LOG.at(Input.Level.USUAL),
                            FORECAST,
                            PanelTable.VARIABLE,
                            PanelTable.VALUE,
                            REGION_ID,
                            ANCHOR,
                            LAGS,
                            COMMON,
                            SPATIAL,
                            CENTRE),
                    Regions.INPUTS,
                    PredictInputs.EXCEEDING,
                    List.of(TableInputs.MISSING, TableInputs.CRS, TableInputs.LAYER),
                    SamplingInputs.ALL),
            Lists.join(PanelProducts.OUTPUTS, FitProducts.SAMPLED, FitPage.OUTPUTS),
            PanelOperation::run);

    @Override
    public String name() {
        return PANEL.name();
    }

    @Override
    public List<Operation> operations() {
        return List.of(PANEL);
    }

    @Override
    public void predict(Fitted fit, String fileName, Arguments arguments, Results results, Monitor monitor) {
        show((FamilyFit) fit, arguments, results);
    }

    private static void show(FamilyFit fit, Arguments arguments, Results results) {
        fit.tell(results);
        new PanelProducts(fit, arguments, results).add().addTo(results, fit, arguments);
    }

    private static void run(Arguments arguments, Results results, Monitor monitor) {
        Table source = arguments.get(TABLE);
        SamplingBudget budget = new SamplingBudget(arguments);
        Set<String> warnings = new LinkedHashSet<>(source.warnings());
        PanelTable table = PanelTable.read(source, arguments, warnings::add);
        List<String> ids = table.regions().names();
        if (ids.size() < 3) {
            throw new BadInputException(source.name() + " has " + Words.count(ids.size(), "region")
                    + ", and a panel needs 3 or more. Check the column named by --id.");
        }
        int horizon = arguments.get(FORECAST).intValue();
        boolean byTime = arguments.get(CENTRE).equals("time");
        PanelTable.Cube cube = table.cube(arguments, byTime, horizon, warnings::add);
        Optional<Regions> regions = regions(arguments, table.regions(), warnings::add);
        PanelData data = new PanelData(
                table.variables(),
                ids,
                cube.times().size() - horizon,
                cube.values(),
                regions.map(Regions::positions).orElse(List.of()),
                regions.map(own -> own.neighbours(arguments)).orElse(new int[ids.size()][0]));
        warnIfCollinear(data, warnings::add);
        PanelModel model = new PanelModel(
                anchors(arguments, table),
                arguments.get(LAGS).intValue(),
                arguments.get(COMMON),
                spatial(arguments, ids.size(), regions.isPresent(), warnings::add),
                horizon);
        OptionalInt given = arguments.get(FACTORS).number();
        if (model.lags() > data.times() - 2
                || given.orElse(1) >= data.variables().size()
                || model.factors() > given.orElse(data.variables().size() - 1)) {
            throw new BadInputException("With " + Words.count(data.times(), "time") + " and "
                    + Words.count(data.variables().size(), "variable") + ", --lags can be " + (data.times() - 2)
                    + " at most and --factors " + (data.variables().size() - 1)
                    + ", and there can be no more anchors than factors.");
        }
        int maxFactors = given.orElse(
                Math.max(model.factors(), FactorChoice.most(data.variables().size())));
        arguments
                .caller()
                .announce(Lists.join(
                        FitProducts.SAMPLED_FILES,
                        PanelProducts.files(maxFactors, given.isEmpty(), regions.isPresent())));
        budget.require(PanelMemory.of(data, model, maxFactors));
        FactorChoice choice = given.isPresent()
                ? null
                : FactorChoice.of(
                        data,
                        model,
                        FactorChoice.most(data.variables().size()),
                        budget.take(CHOICE_SHARE_OF_TIME),
                        warnings::add,
                        monitor.stage(0, 0.2));
        int factors = choice == null ? given.orElseThrow() : Math.max(model.factors(), choice.chosen());
        PanelFit fit = PanelFit.fit(
                data,
                model.withLeads(PanelModel.leads(data, factors, model.leads())),
                budget.take(1),
                monitor.stage(choice == null ? 0 : 0.2, 0.95));
        warnOfWeakLeads(fit, warnings::add);
        if (fit.model().errorsLast(data)) {
            warnings.add(
                    "What the factors leave unexplained lasts through time, while the model takes it as new each time. The intervals are therefore too narrow; more factors may help."
                            + (model.spatial() == PanelModel.Spatial.GUARDED
                                    ? " The regions' covariance was given a firmer prior, so that it does not take the factors' place."
                                    : ""));
        }
        PanelDetails details =
                new PanelDetails(data, fit.model(), regions.orElse(null), cube.times(), cube.cells(), byTime, choice);
        FamilyFit saved =
                FamilyFit.of("panel", source.name(), PanelCodec.store(details), fit.sample(), budget, warnings);
        FitProducts.add(saved, results);
        show(saved, arguments, results);
    }

    private static Optional<Regions> regions(Arguments arguments, Labels labels, Consumer<String> warn) {
        Table source = arguments.get(TABLE);
        if (arguments.has(REGIONS)) {
            Table polygons = arguments.get(REGIONS);
            polygons.warnings().forEach(warn);
            return Optional.of(Regions.read(
                    polygons,
                    labels.rowsIn(
                            polygons, arguments.find(REGION_ID).orElse(arguments.get(PanelTable.ID)), "region", warn),
                    labels.names(),
                    arguments,
                    warn));
        }
        if (source.rows().stream().anyMatch(row -> row.geometry() instanceof Polygonal)) {
            return Optional.of(Regions.read(source, labels.firstRows(), labels.names(), arguments, warn));
        }
        warn.accept("There are no polygons, so there are scores but no maps. Give them with --regions.");
        return Optional.empty();
    }

    private static List<Integer> anchors(Arguments arguments, PanelTable table) {
        List<String> anchors =
                ColumnList.expand(table.table(), arguments.find(ANCHOR).orElse(""));
        if (!table.variables().containsAll(anchors)) {
            throw new BadInputException("The anchors " + Words.some(anchors)
                    + " are not all among the variables. Choose from " + Words.some(table.variables(), 40) + ".");
        }
        return anchors.stream().map(table.variables()::indexOf).toList();
    }

    private static PanelModel.Spatial spatial(
            Arguments arguments, int regions, boolean located, Consumer<String> warn) {
        String asked = arguments.get(SPATIAL);
        if ((asked.equals("free") && regions > MAX_FREE) || (asked.equals("sparse") && !located)) {
            throw new BadInputException("A free covariance takes up to " + MAX_FREE
                    + " regions, and a sparse one needs --regions. Set --spatial to auto.");
        }
        if (!asked.equals("auto")) {
            return PanelModel.Spatial.valueOf(asked.toUpperCase(Locale.ROOT));
        }
        if (regions > MAX_AUTOMATIC_FREE && !located) {
            warn.accept(
                    "So many regions need polygons for their correlation to be modelled. They were taken as independent.");
        }
        return regions <= MAX_AUTOMATIC_FREE
                ? PanelModel.Spatial.GUARDED
                : located ? PanelModel.Spatial.SPARSE : PanelModel.Spatial.NONE;
    }

    private static void warnOfWeakLeads(PanelFit fit, Consumer<String> warn) {
        List<String> variables = fit.data().variables();
        for (int j = 0; j < fit.model().factors(); j++) {
            int factor = j;
            int[] order = Vectors.order(variables.size(), k -> -meanSize(fit, k, factor));
            if (meanSize(fit, order[0], j) > 2) {
                warn.accept("The scale and direction of factor" + (j + 1) + " rest on "
                        + Words.quote(variables.get(fit.model().leads().get(j)))
                        + ", which follows it less than half as strongly as " + Words.quote(variables.get(order[0]))
                        + " does. Choose its lead with --anchor"
                        + (fit.model().factors() > 1 ? ", or use fewer factors." : "."));
            }
        }
    }

    private static double meanSize(PanelFit fit, int variable, int factor) {
        return Math.abs(Vectors.mean(fit.sample().column(fit.layout().loading(variable, factor))));
    }

    private static void warnIfCollinear(PanelData data, Consumer<String> warn) {
        int count = data.variables().size();
        double[] least = Matrices.principalAxes(data.covariance(), count)[count - 1];
        double length = Math.sqrt(Vectors.dot(least, least));
        if (length < 1e-3) {
            warn.accept("Some variables are a sum or copy of each other ("
                    + Words.some(IntStream.range(0, count)
                            .filter(k -> Math.abs(least[k]) >= 0.05 * length)
                            .mapToObj(data.variables()::get)
                            .toList())
                    + "). Leave one of them out.");
        }
    }
}
