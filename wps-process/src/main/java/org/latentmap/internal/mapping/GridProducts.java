package org.latentmap.internal.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.FileStems;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Output.Format;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Reprojection;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Grid;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.raster.Hotspots;
import org.latentmap.internal.raster.SurfaceStore;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.style.OutlineStyle;
import org.latentmap.internal.style.Ramp;
import org.latentmap.internal.style.RasterStyle;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.table.Cells;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.MultiPolygon;

/** The styled rasters and the hotspots of a predicted grid. */
public final class GridProducts {
    private static final List<Surface> SURFACES =
            List.of(Surface.EXCEEDANCE, Surface.MEAN, Surface.SD, Surface.MEDIAN, Surface.LOWER, Surface.UPPER);
    private static final Output HOTSPOTS = new Output("hotspots", Format.FEATURES, "Hotspot polygons");
    private static final Output ANSWERS =
            new Output("answers", Format.RASTER, "The mean answer to each item of item-maps, a band each");

    public static final List<Output> OUTPUTS = outputs();

    private final SpifaFit fit;
    private final PredictionPlan plan;
    private final GridPlan grid;
    private final SurfaceStore store;
    private final List<String> factors;
    private final SurfaceLook look;

    GridProducts(SpifaFit fit, PredictionPlan plan, GridPlan grid, SurfaceStore store) {
        this.fit = fit;
        this.plan = plan;
        this.grid = grid;
        this.store = store;
        factors = fit.model().spatialFactors().stream().map(FactorSpec::name).toList();
        look = new SurfaceLook(
                plan.threshold(),
                plan.householdNoise(),
                fit.model().standardize(),
                plan.rasters() == null && !fit.survey().covariates().isEmpty());
    }

    private static List<Output> outputs() {
        List<Output> layers =
                Operation.join(SURFACES.stream().map(GridProducts::raster).toList(), List.of(HOTSPOTS, ANSWERS));
        return Operation.join(layers, layers.stream().map(Output::style).toList());
    }

    private static Output raster(Surface surface) {
        return new Output(
                surface.label(), Format.RASTER, "The " + surface.label() + " surface, with a band per factor");
    }

    void add(Results results, MapView.Drawing drawing) {
        for (int factor = 0; factor < factors.size(); factor++) {
            drawing.hotspots()
                    .addAll(Hotspots.find(
                            factors.get(factor),
                            store.band(factor, Surface.EXCEEDANCE),
                            plan.hotspotLevel(),
                            grid.crs()));
        }
        for (int field = 0; field < fit.fields().size(); field++) {
            if (grid.cellMetres() > fit.medianRangeMetres(field)) {
                results.warn(
                        "The cells (" + Words.distance(grid.cellMetres()) + ") are wider than the range of "
                                + Words.quote(fit.model().fields().get(field).name()) + " ("
                                + Words.distance(fit.medianRangeMetres(field))
                                + "), so its maps can miss local highs and lows. Choose a smaller --cell, or map a part of the survey with --extent.");
            }
        }
        Product layer = new Product.Features(outlines("hotspots", drawing.hotspots(), grid.crs()));
        OutlineStyle style = new OutlineStyle("Hotspots (probability above " + Cells.text(plan.hotspotLevel()) + ")");
        results.layer(new Results.Layer("hotspots.geojson", style.title(), true), layer, style);
        results.output(HOTSPOTS, layer, style);
        for (Surface surface : SURFACES) {
            List<MapView.Layer> layers = IntStream.range(0, factors.size())
                    .mapToObj(k -> new MapView.Layer(
                            factors.get(k),
                            surface.label(),
                            store.band(k, surface),
                            look.style(factors.get(k), surface, other -> store.band(k, other)),
                            look.meaning(surface)))
                    .toList();
            addStack(raster(surface), factors, k -> surface.label(), layers, results);
            drawing.layers().addAll(layers);
        }
        addAnswers(results, drawing);
    }

    private void addAnswers(Results results, MapView.Drawing drawing) {
        List<Item> items =
                Arrays.stream(plan.items()).mapToObj(fit.survey().items()::get).toList();
        List<MapView.Layer> layers = new ArrayList<>();
        for (Item item : items) {
            Band band = store.band(factors.size() + layers.size(), Surface.MEAN);
            layers.add(new MapView.Layer(
                    "item " + item.name(), "answer", band, look.style(item, band), look.answerMeaning()));
        }
        drawing.layers().addAll(layers);
        if (items.isEmpty()) {
            Band none = Band.of(
                    new Grid(grid.grid().left(), grid.grid().top(), grid.grid().cell(), 1, 1),
                    new float[] {Band.NODATA});
            results.output(
                    ANSWERS,
                    new Product.Raster(ANSWERS.name(), grid.crs(), List.of("none"), List.of(none)),
                    new RasterStyle("No item", Ramp.spanning(0, 1), (int) Band.NODATA));
        } else {
            addStack(
                    ANSWERS,
                    items.stream().map(Item::name).toList(),
                    j -> SurfaceLook.answerLabel(items.get(j)),
                    layers,
                    results);
        }
    }

    /** A file for each layer, and one output that has them all as bands. */
    private void addStack(
            Output output,
            List<String> names,
            IntFunction<String> suffix,
            List<MapView.Layer> layers,
            Results results) {
        List<String> stems = FileStems.of(names);
        for (int index = 0; index < layers.size(); index++) {
            MapView.Layer layer = layers.get(index);
            String stem = stems.get(index) + "_" + suffix.apply(index);
            results.layer(
                    new Results.Layer(
                            stem + ".tif",
                            layer.style().title(),
                            index == 0 && output.equals(raster(Surface.EXCEEDANCE))),
                    new Product.Raster(stem, grid.crs(), List.of(names.get(index)), List.of(layer.band())),
                    layer.style());
        }
        results.output(
                output,
                new Product.Raster(
                        output.name(),
                        grid.crs(),
                        names,
                        layers.stream().map(MapView.Layer::band).toList()));
        results.output(
                output.style(),
                Product.Document.text(() -> RasterStyle.sld(
                        output.name(), layers.stream().map(MapView.Layer::style).toList())));
    }

    static Table outlines(String name, List<Hotspot> patches, Crs crs) {
        List<Table.Column> columns = List.of(
                new Table.Column("factor", String.class),
                new Table.Column("label", String.class),
                new Table.Column("area", Double.class),
                new Table.Column("peak", Double.class));
        List<Table.Row> rows = patches.stream()
                .map(patch -> new Table.Row(
                        new @Nullable Object[] {
                            patch.factor(), patch.label(), Cells.rounded(patch.squareMetres()), patch.peak()
                        },
                        Reprojection.toLonLat(patch.outline(), crs),
                        0))
                .toList();
        return new Table(name, columns, rows, new Table.Shapes(MultiPolygon.class, Crs.WGS84, false), List.of());
    }
}
