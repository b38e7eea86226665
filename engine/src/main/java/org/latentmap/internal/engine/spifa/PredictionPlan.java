package org.latentmap.internal.engine.spifa;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.mapping.AreaPlan;
import org.latentmap.internal.mapping.CovariateRasters;
import org.latentmap.internal.mapping.GridPlan;
import org.latentmap.internal.mapping.GridProducts;
import org.latentmap.internal.mapping.HotspotLayer;
import org.latentmap.internal.mapping.PointPlan;
import org.latentmap.internal.mapping.PointProducts;
import org.latentmap.internal.mapping.Shown;
import org.latentmap.internal.mapping.SurfaceLook;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Quantity;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.raster.GridPrediction;
import org.latentmap.internal.raster.SurfaceStore;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.table.ColumnList;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Where and what to predict, checked before any sampling so that a slip costs no waiting.
 *
 * @param rasters null where the covariates' effects are left out of the maps
 * @param items those whose answers are to be mapped
 */
public record PredictionPlan(
        Arguments arguments,
        @Nullable GridPlan grid,
        @Nullable PointPlan points,
        @Nullable AreaPlan areas,
        @Nullable CovariateRasters rasters,
        int[] items) {

    /** A grid has many cells, and few of them lie right beside a surveyed place, where more draws would tell. */
    private static final int GRID_DRAWS = 500;

    /** A large grid takes fewer, down to this, so that draws times cells stay within the next. */
    private static final int MIN_GRID_DRAWS = 150;

    private static final long GRID_VALUES = 50_000_000;

    /** With {@code fromSavedFit}, crs, x and y are meant for the points, and points alone need no grid. */
    public static PredictionPlan of(
            Arguments arguments, Respondents respondents, boolean fromSavedFit, Consumer<String> warn) {
        if (arguments.has(PredictInputs.POPULATION) && !arguments.has(PredictInputs.AREAS)) {
            throw new BadInputException("A population raster weights areas. Give --areas too, or leave it out.");
        }
        Locations survey = requireNonNull(respondents.locations());
        int[] rows = respondents.used(true);
        List<Covariate> covariates = respondents.all().covariates();
        boolean withGrid = !fromSavedFit || arguments.caller().everyOutput() || PredictInputs.asksForGrid(arguments);
        GridPlan grid = withGrid ? GridPlan.of(arguments, survey, rows, warn) : null;
        CovariateRasters rasters = arguments
                .find(PredictInputs.RASTERS)
                .filter(given -> !PredictInputs.wants(arguments, "spatial"))
                .map(given -> CovariateRasters.of(
                        covariates, given.stream().flatMap(List::stream).toList(), warn))
                .orElse(null);
        if (withGrid && rasters == null && !covariates.isEmpty() && !PredictInputs.wants(arguments, "spatial")) {
            if (PredictInputs.wants(arguments, "factor") && !arguments.has(PredictInputs.AT)) {
                throw new BadInputException(
                        "--target factor needs the covariates at the places to predict. Give --rasters, or --at points that have their columns.");
            }
            warn.accept(
                    "The maps show only the spatial part that the covariates leave unexplained. Give --rasters of them to map the factors whole.");
        }
        if (grid != null && rasters != null && arguments.caller().view() == null) {
            grid.requireCovered(rasters, warn);
        }
        return new PredictionPlan(
                arguments,
                grid,
                arguments.has(PredictInputs.AT)
                        ? PointPlan.of(arguments, survey.crs(), covariates, rasters, fromSavedFit, warn)
                        : null,
                grid != null && arguments.has(PredictInputs.AREAS)
                        ? AreaPlan.of(arguments, survey.crs(), grid.crs(), rasters, warn)
                        : null,
                rasters,
                items(arguments, respondents.all().names()));
    }

    private static int[] items(Arguments arguments, List<String> names) {
        Table items = new Table(
                "the fit",
                names.stream().map(name -> new Table.Column(name, String.class)).toList(),
                List.of(),
                null,
                List.of());
        return ColumnList.expand(items, arguments.find(PredictInputs.ITEM_MAPS).orElse("")).stream()
                .mapToInt(names::indexOf)
                .toArray();
    }

    /** The same plan for some of the respondents. They keep this grid if they cover much of it, so that maps can be compared. */
    public PredictionPlan forGroup(Respondents group) {
        Locations locations = requireNonNull(group.locations());
        GridPlan whole = requireNonNull(grid);
        Envelope covered = new Envelope();
        locations.in(whole.crs(), group.used(true)).forEach(covered::expandToInclude);
        return covered.getArea() > whole.grid().extent().getArea() / 4
                ? this
                : of(arguments, group, false, warning -> {});
    }

    public Threshold threshold() {
        return PredictInputs.threshold(arguments, false);
    }

    public double hotspotLevel() {
        return arguments.get(PredictInputs.HOTSPOT_LEVEL);
    }

    boolean householdNoise() {
        return arguments.get(PredictInputs.HOUSEHOLD_NOISE);
    }

    int threads() {
        return SamplingInputs.threads(arguments);
    }

    GridPrediction.@Nullable Covariates covariatesOn(GridPlan plan) {
        CovariateRasters source = rasters;
        return source == null ? null : (x, y) -> source.at(plan.crs(), new Coordinate(x, y));
    }

    /** Of each spatial factor, and then each item asked for. */
    Predictor predictor(SpifaFit fit) {
        List<Quantity> answers = Arrays.stream(items)
                .mapToObj(item -> SpifaQuantities.item(fit, item))
                .toList();
        return SpifaQuantities.predictor(
                fit, threshold(), Lists.join(SpifaQuantities.factors(fit, householdNoise()), answers));
    }

    /** The data files that {@link #run} will give for this model. */
    public List<String> files(ModelSpec model, Survey survey) {
        List<String> factors =
                model.spatialFactors().stream().map(FactorSpec::name).toList();
        List<String> atPoints = points == null ? List.of() : List.of(PointProducts.PREDICTIONS.file());
        return grid == null
                ? atPoints
                : Lists.join(
                        atPoints,
                        GridProducts.files(factors),
                        GridProducts.answerFiles(Arrays.stream(items)
                                .mapToObj(survey.items()::get)
                                .toList()),
                        List.of(HotspotLayer.file(grid.crs())),
                        DecisionProducts.files(arguments, factors));
    }

    /** Adds every product, and returns what the report should show of them. */
    public Shown run(SavedFit saved, Results results, Monitor monitor) {
        SpifaFit fit = saved.fit();
        Shown shown = new Shown(new MapView.Drawing(), new ArrayList<>());
        fit.model().factors().stream()
                .filter(factor -> !fit.model().spatialFactors().contains(factor))
                .forEach(factor ->
                        results.warn("Factor " + Words.quote(factor.name()) + " has no field, and so no map."));
        double start = grid == null ? 1 : points == null ? 0 : 0.2;
        SpifaPoints.add(fit, this, results, monitor.stage(0, start));
        if (grid != null) {
            double end = PredictInputs.asksForJointDraws(arguments) ? 0.5 : 1;
            long affordable = GRID_VALUES / grid.grid().columns() / grid.grid().rows();
            Predictor predictor =
                    predictor(fit.thinned((int) Math.max(MIN_GRID_DRAWS, Math.min(GRID_DRAWS, affordable))));
            SurfaceStore store =
                    grid.prediction().run(predictor, covariatesOn(grid), threads(), monitor.stage(start, end));
            results.onClose(store::close);
            for (int field = 0; field < fit.fields().size(); field++) {
                grid.requireFinerThan(
                        fit.model().fields().get(field).name(), fit.medianRangeMetres(field), results::warn);
            }
            SurfaceLook look = SurfaceLook.ofFactors(
                    threshold(),
                    householdNoise(),
                    fit.model().standardize(),
                    rasters == null && !fit.survey().covariates().isEmpty());
            GridProducts products = new GridProducts(
                    fit.model().spatialFactors().stream().map(FactorSpec::name).toList(), look, predictor, grid, store);
            products.add(hotspotLevel(), results, shown.drawing());
            products.addAnswers(
                    Arrays.stream(items).mapToObj(fit.survey().items()::get).toList(), results, shown.drawing());
            new DecisionProducts(saved, this, grid, results, shown).add(monitor.stage(end, 1));
        }
        return shown;
    }
}
