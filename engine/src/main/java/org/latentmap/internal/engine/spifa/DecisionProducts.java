package org.latentmap.internal.engine.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.decision.AreaSummary;
import org.latentmap.internal.decision.Excursion;
import org.latentmap.internal.decision.JointDraws;
import org.latentmap.internal.decision.NextSites;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Reprojection;
import org.latentmap.internal.mapping.AreaPlan;
import org.latentmap.internal.mapping.AreaProducts;
import org.latentmap.internal.mapping.GridPlan;
import org.latentmap.internal.mapping.HotspotLayer;
import org.latentmap.internal.mapping.Shown;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.raster.GridPrediction;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.raster.Hotspots;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.results.FileStems;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.Parameters;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.SpifaQuantities;
import org.latentmap.internal.spifa.model.FactorSpec;
import org.latentmap.internal.style.FeatureStyle;
import org.latentmap.internal.style.OutlineStyle;
import org.latentmap.internal.style.Ramp;
import org.latentmap.internal.style.RasterStyle;
import org.latentmap.internal.survey.ItemResponse;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Point;

/** What comes of joint draws of whole maps: results for areas, excursion sets, and where to survey next. */
public final class DecisionProducts {
    private static final Output EXCURSIONS =
            new Output("excursions", Output.Format.FEATURES, "Joint excursion sets, if asked for");
    private static final Output NEXT_SITES =
            new Output("next_sites", Output.Format.FEATURES, "Where to survey next, if asked for");

    public static final List<Output> OUTPUTS = Stream.of(AreaProducts.AREAS, EXCURSIONS, NEXT_SITES)
            .flatMap(output -> Stream.of(output, output.style()))
            .toList();

    private static final int DRAWS = 1000;

    /** A finer grid is coarsened to this for an excursion set. */
    private static final int MAX_EXCURSION_CELLS = 120_000;

    private static final int CANDIDATE_SITES = 900;

    private final SavedFit saved;
    private final PredictionPlan plan;
    private final GridPlan grid;
    private final Results results;
    private final Shown shown;
    private final List<String> factors;

    DecisionProducts(SavedFit saved, PredictionPlan plan, GridPlan grid, Results results, Shown shown) {
        this.saved = saved;
        this.plan = plan;
        this.grid = grid;
        this.results = results;
        this.shown = shown;
        factors = saved.fit().model().spatialFactors().stream()
                .map(FactorSpec::name)
                .toList();
    }

    /** The data files that these arguments will give for the factors. */
    static List<String> files(Arguments arguments, List<String> factors) {
        List<String> files = new ArrayList<>();
        if (arguments.has(PredictInputs.AREAS)) {
            files.addAll(List.of("areas.csv", "areas.gpkg"));
        }
        if (arguments.has(PredictInputs.EXCURSION)) {
            FileStems.of(factors).forEach(stem -> files.add(stem + "_excursion.tif"));
            files.add(EXCURSIONS.file());
        }
        if (arguments.has(PredictInputs.NEXT_SITES)) {
            files.add(NEXT_SITES.file());
        }
        return files;
    }

    void add(Monitor monitor) {
        for (Output output : List.of(AreaProducts.AREAS, EXCURSIONS, NEXT_SITES)) {
            Table none = new Table(
                    output.name(),
                    List.of(),
                    List.of(),
                    new Table.Shapes(MultiPolygon.class, Crs.WGS84, false),
                    List.of());
            results.output(output, new Product.Features(none), new OutlineStyle(output.title()));
        }
        if (plan.areas() != null) {
            addAreas(plan.areas(), saved.fit().thinned(DRAWS), monitor.stage(0, 0.4));
        }
        plan.arguments()
                .find(PredictInputs.EXCURSION)
                .ifPresent(level -> addExcursions(level, saved.fit().thinned(DRAWS), monitor.stage(0.4, 0.9)));
        plan.arguments()
                .find(PredictInputs.NEXT_SITES)
                .ifPresent(
                        count -> addNextSites(count.intValue(), saved.fit().thinned(2 * DRAWS), monitor.stage(0.9, 1)));
    }

    private Consumer<JointDraws.Visitor> draws(SpifaFit fit, JointDraws joint, int factor, Monitor monitor) {
        Monitor own = monitor.stage((double) factor / factors.size(), (factor + 1.0) / factors.size());
        return visitor -> joint.visit(SpifaQuantities.factors(fit, false).get(factor), plan.threads(), own, visitor);
    }

    private double[] origins(SpifaFit fit, int factor) {
        return plan.threshold()
                .origins(SpifaQuantities.factors(fit, false).get(factor).surveyAverages());
    }

    /** The draws, each less what the threshold is measured from. */
    private Consumer<JointDraws.Visitor> measuredDraws(SpifaFit fit, JointDraws joint, int factor, Monitor monitor) {
        double[] origins = origins(fit, factor);
        return visitor -> draws(fit, joint, factor, monitor).accept((draw, values) -> {
            Vectors.shift(values, -origins[draw]);
            visitor.visit(draw, values);
        });
    }

    /** Of households' scores about a place's level. Covariates that are not mapped vary between households too. */
    private double householdVariance(SpifaFit fit, Parameters draw, int factor) {
        int k = fit.model().factorNames().indexOf(factors.get(factor));
        return draw.noise()[k][k] + (plan.rasters() == null ? draw.explained()[k] : 0);
    }

    private void addAreas(AreaPlan areas, SpifaFit fit, Monitor monitor) {
        SpifaPoints.warnIfFarAway(
                fit,
                areas.targets().positions(),
                "of the areas' ground",
                areas.layer().crs(),
                results);
        JointDraws joint = new JointDraws(fit.fieldPosterior(), areas.targets(), saved.seed());
        Map<String, List<AreaSummary>> summaries = new LinkedHashMap<>();
        for (String name : factors) {
            int factor = summaries.size();
            double[] spread = fit.kept().stream()
                    .mapToDouble(draw -> Math.sqrt(householdVariance(fit, draw, factor)))
                    .toArray();
            summaries.put(
                    name,
                    AreaSummary.of(
                            draws(fit, joint, factor, monitor),
                            areas.areaOf(),
                            areas.weights(),
                            spread,
                            plan.threshold(),
                            origins(fit, factor)));
        }
        AreaProducts.add(areas, summaries, plan.threshold(), results, shown);
    }

    private GridPrediction.Cells cells(Grid lattice) {
        GridPrediction.Cells cells =
                grid.prediction().on(lattice).cells(0, 0, lattice.columns(), lattice.rows(), plan.covariatesOn(grid));
        if (cells.indices().length == 0) {
            throw new BadInputException(
                    "The mapped area is too scattered for an excursion set or next sites. Map one part of it with --extent.");
        }
        return cells;
    }

    private void addExcursions(double level, SpifaFit fit, Monitor monitor) {
        Grid fine = grid.grid();
        double coarsening = Math.ceil(Math.sqrt((double) fine.columns() * fine.rows() / MAX_EXCURSION_CELLS));
        Grid lattice = Grid.covering(fine.extent(), fine.cell() * coarsening);
        GridPrediction.Cells cells = cells(lattice);
        float[][][] marginal = SpifaQuantities.predictor(fit, plan.threshold(), SpifaQuantities.factors(fit, false))
                .predict(cells.targets(), plan.threads(), monitor.stage(0, 0.3));
        JointDraws joint = new JointDraws(fit.fieldPosterior(), cells.targets(), saved.seed());
        List<Hotspot> patches = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (int factor = 0; factor < factors.size(); factor++) {
            String name = factors.get(factor);
            float[] function = Excursion.function(
                    measuredDraws(fit, joint, factor, monitor.stage(0.3, 1)),
                    joint.draws(),
                    marginal[factor][Surface.EXCEEDANCE.index()],
                    plan.threshold());
            float[] values = new float[lattice.columns() * lattice.rows()];
            Arrays.fill(values, Band.NODATA);
            IntStream.range(0, function.length).forEach(point -> values[cells.indices()[point]] = function[point]);
            Band band = Band.of(lattice, values);
            RasterStyle style = new RasterStyle(
                    "Joint probability that " + name + " is " + plan.threshold().inWords(),
                    Ramp.jointProbability(),
                    (int) Band.NODATA);
            String stem = FileStems.of(factors).get(factor) + "_excursion";
            results.layer(
                    new Results.Layer(stem + ".tif", style.title(), false),
                    new Product.Raster(stem, grid.crs(), List.of(name), List.of(band)),
                    style);
            shown.drawing()
                    .layers()
                    .add(
                            new MapView.Layer(
                                    name,
                                    "excursion",
                                    band,
                                    style,
                                    "All cells of one colour or darker lie beyond the threshold at once, with at least that probability."));
            List<Hotspot> own = Hotspots.find(name, band, level, grid.crs());
            patches.addAll(own);
            rows.add(List.of(
                    name,
                    String.valueOf(own.size()),
                    Words.area(own.stream().mapToDouble(Hotspot::squareMetres).sum())));
        }
        OutlineStyle style =
                new OutlineStyle("Everywhere " + plan.threshold().inWords() + " with probability " + Cells.text(level));
        Product layer = new Product.Features(HotspotLayer.outlines("excursions", patches, grid.crs()));
        results.layer(new Results.Layer("excursions.geojson", style.title(), false), layer, style);
        results.output(EXCURSIONS, layer, style);
        shown.sections()
                .add(Section.of(
                                "excursions",
                                "Joint excursion sets",
                                "The largest region whose cells of " + Words.distance(grid.cellMetres() * coarsening)
                                        + " are all " + plan.threshold().inWords() + " at once, with probability "
                                        + Cells.text(level)
                                        + ". This is far stricter than a hotspot, and may be empty.")
                        .withTable(List.of("Factor", "Patches", "Area"), rows, row -> false));
    }

    private void addNextSites(int count, SpifaFit fit, Monitor monitor) {
        Envelope extent = grid.grid().extent();
        Grid lattice = Grid.covering(
                extent, Math.max(grid.grid().cell(), Math.sqrt(grid.prediction().areaWithinGrid() / CANDIDATE_SITES)));
        GridPrediction.Cells cells = cells(lattice);
        JointDraws joint = new JointDraws(fit.fieldPosterior(), cells.targets(), saved.seed());
        List<double[][]> all = new ArrayList<>();
        for (int factor = 0; factor < factors.size(); factor++) {
            double[][] byPoint = new double[cells.indices().length][joint.draws()];
            measuredDraws(fit, joint, factor, monitor)
                    .accept((draw, values) ->
                            IntStream.range(0, values.length).forEach(point -> byPoint[point][draw] = values[point]));
            all.add(byPoint);
        }
        long households = plan.arguments().get(PredictInputs.SITE_SIZE);
        Parameters mean = fit.meanParameters();
        double[] errors = IntStream.range(0, factors.size())
                .mapToDouble(factor -> (householdVariance(fit, mean, factor) + 1 / information(fit, mean, factor))
                        / (double) households)
                .toArray();
        List<Table.Row> rows = new ArrayList<>();
        List<List<String>> listed = new ArrayList<>();
        for (NextSites.Site site : NextSites.choose(all, errors, plan.threshold(), count)) {
            int cell = cells.indices()[site.point()];
            Coordinate at = new Coordinate(
                    lattice.centreX(cell % lattice.columns()), lattice.centreY(cell / lattice.columns()));
            Coordinate degrees = Reprojection.point(at, grid.crs(), Crs.WGS84, "map");
            shown.drawing().nextSites().add(at);
            rows.add(new Table.Row(
                    new Object[] {rows.size() + 1, site.doubtRemoved()},
                    new GeometryFactory().createPoint(degrees),
                    0));
            listed.add(List.of(
                    String.valueOf(rows.size()),
                    Section.fixed(degrees.x, 5),
                    Section.fixed(degrees.y, 5),
                    Section.fixed(100 * site.doubtRemoved(), 1) + "%"));
        }
        List<Table.Column> columns =
                List.of(new Table.Column("rank", Integer.class), new Table.Column("doubt_removed", Double.class));
        Product layer = new Product.Features(
                new Table("next_sites", columns, rows, new Table.Shapes(Point.class, Crs.WGS84, false), List.of()));
        FeatureStyle style =
                new FeatureStyle("Where to survey next, by rank", "rank", Ramp.spanning(1, Math.max(count, 7)), false);
        results.layer(new Results.Layer("next_sites.geojson", style.title(), true), layer, style);
        results.output(NEXT_SITES, layer, style);
        shown.sections()
                .add(Section.of(
                                "next-sites",
                                "Where to survey next",
                                "The places, numbered on the map, where " + Words.count(households, "more respondent")
                                        + " would most reduce the doubt about which" + " cells are "
                                        + plan.threshold().inWords()
                                        + ". Nothing here knows whether anyone lives there; a --mask can say that.")
                        .withTable(
                                List.of("Place", "Longitude", "Latitude", "Doubt removed so far"),
                                listed,
                                row -> false));
    }

    /** What one respondent's answers tell of a factor, averaged over a low, a middling and a high score. */
    private double information(SpifaFit fit, Parameters mean, int factor) {
        int k = fit.model().factorNames().indexOf(factors.get(factor));
        ItemResponse[] responses = mean.responses(fit.survey().items());
        double sum = 0;
        for (int j = 0; j < responses.length; j++) {
            double loading = mean.loadings()[j][k];
            for (int theta = -1; theta <= 1; theta++) {
                sum += loading * loading * responses[j].information(mean.easiness()[j] + loading * theta) / 3;
            }
        }
        return sum;
    }
}
