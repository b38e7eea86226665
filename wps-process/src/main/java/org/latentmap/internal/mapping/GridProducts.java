package org.latentmap.internal.mapping;

import java.util.ArrayList;
import java.util.List;
import org.latentmap.internal.catalogue.FileStems;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Output.Format;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Product.Document;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Reprojection;
import org.latentmap.internal.model.FactorSpec;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Hotspot;
import org.latentmap.internal.raster.Hotspots;
import org.latentmap.internal.raster.SurfaceStore;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.style.OutlineStyle;
import org.latentmap.internal.style.RasterStyle;
import org.latentmap.internal.table.Cells;
import org.latentmap.internal.table.Table;
import org.locationtech.jts.geom.MultiPolygon;

/** The styled rasters and the hotspots of a predicted grid. */
public final class GridProducts {
    private static final List<Surface> SURFACES =
            List.of(Surface.EXCEEDANCE, Surface.MEAN, Surface.SD, Surface.MEDIAN, Surface.LOWER, Surface.UPPER);
    private static final Output HOTSPOTS = new Output("hotspots", Format.FEATURES, "Hotspot polygons");

    public static final List<Output> OUTPUTS = outputs();

    private final SpifaFit fit;
    private final PredictionPlan plan;
    private final GridPlan grid;
    private final SurfaceStore store;
    private final List<String> factors;

    GridProducts(SpifaFit fit, PredictionPlan plan, GridPlan grid, SurfaceStore store) {
        this.fit = fit;
        this.plan = plan;
        this.grid = grid;
        this.store = store;
        factors = fit.model().spatialFactors().stream().map(FactorSpec::name).toList();
    }

    private static List<Output> outputs() {
        List<Output> layers =
                Operation.join(SURFACES.stream().map(GridProducts::raster).toList(), List.of(HOTSPOTS));
        return Operation.join(layers, layers.stream().map(Output::style).toList());
    }

    private static Output raster(Surface surface) {
        return new Output(
                surface.label(), Format.RASTER, "The " + surface.label() + " surface, with a band per factor");
    }

    PredictionPlan.Maps add(Results results) {
        List<Hotspot> hotspots = new ArrayList<>();
        for (int factor = 0; factor < factors.size(); factor++) {
            hotspots.addAll(Hotspots.find(
                    factors.get(factor), store.band(factor, Surface.EXCEEDANCE), plan.hotspotLevel(), grid.crs()));
            if (grid.cellMetres() > fit.medianRangeMetres(factor)) {
                results.warn("The cells (" + Words.distance(grid.cellMetres()) + ") are wider than the range of "
                        + Words.quote(factors.get(factor)) + " (" + Words.distance(fit.medianRangeMetres(factor))
                        + "), so its maps can miss local highs and lows. Choose a smaller --cell, or map a part of the"
                        + " survey with --extent.");
            }
        }
        addHotspots(hotspots, results);
        List<MapView.Layer> layers = new ArrayList<>();
        SURFACES.forEach(surface -> layers.addAll(addSurface(surface, results)));
        return new PredictionPlan.Maps(layers, hotspots);
    }

    private List<MapView.Layer> addSurface(Surface surface, Results results) {
        SurfaceLook look = new SurfaceLook(
                plan.threshold(), plan.householdNoise(), fit.model().standardize());
        List<String> stems = FileStems.of(factors);
        List<MapView.Layer> layers = new ArrayList<>();
        for (String name : factors) {
            int factor = layers.size();
            Band band = store.band(factor, surface);
            RasterStyle style = look.style(name, surface, other -> store.band(factor, other));
            String stem = stems.get(factor) + "_" + surface.label();
            results.layer(
                    new Results.Layer(stem + ".tif", style.title(), surface == Surface.EXCEEDANCE && factor == 0),
                    new Product.Raster(stem, grid.crs(), List.of(name), List.of(band)),
                    style);
            layers.add(new MapView.Layer(name, surface, band, style, look.meaning(surface)));
        }
        List<Band> bands = layers.stream().map(MapView.Layer::band).toList();
        List<RasterStyle> styles = layers.stream().map(MapView.Layer::style).toList();
        results.output(raster(surface), new Product.Raster(surface.label(), grid.crs(), factors, bands));
        results.output(raster(surface).style(), Document.text(() -> RasterStyle.sld(surface.label(), styles)));
        return layers;
    }

    private void addHotspots(List<Hotspot> hotspots, Results results) {
        List<Table.Column> columns = List.of(
                new Table.Column("factor", String.class),
                new Table.Column("label", String.class),
                new Table.Column("area", Double.class),
                new Table.Column("peak", Double.class));
        List<Table.Row> rows = hotspots.stream()
                .map(hotspot -> new Table.Row(
                        new Object[] {
                            hotspot.factor(),
                            hotspot.label(),
                            Double.valueOf(Words.digits(hotspot.squareMetres(), 6)),
                            hotspot.peak()
                        },
                        Reprojection.toLonLat(hotspot.outline(), grid.crs()),
                        0))
                .toList();
        Product layer = new Product.Features(new Table(
                "hotspots", columns, rows, new Table.Shapes(MultiPolygon.class, Crs.WGS84, false), List.of()));
        OutlineStyle style = new OutlineStyle("Hotspots (probability above " + Cells.text(plan.hotspotLevel()) + ")");
        results.layer(new Results.Layer("hotspots.geojson", style.title(), true), layer, style);
        results.output(HOTSPOTS, layer);
        results.output(HOTSPOTS.style(), Document.text(() -> style.sld("hotspots")));
    }
}
