package org.latentmap.internal.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.raster.Hotspots;
import org.latentmap.internal.raster.SurfaceStore;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.results.FileStems;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Output.Format;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.results.StyleFile;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.survey.Item;

/** The styled rasters and the hotspots of a predicted grid. */
public final class GridProducts {
    private static final List<Surface> SURFACES =
            List.of(Surface.EXCEEDANCE, Surface.MEAN, Surface.SD, Surface.MEDIAN, Surface.LOWER, Surface.UPPER);
    private static final Output ANSWERS =
            new Output("answers", Format.RASTER, "The mean answer to each item of item-maps, a band each");

    public static final List<Output> OUTPUTS = outputs(ANSWERS);

    /** Those of a model with no item maps. */
    public static final List<Output> SURFACE_OUTPUTS = outputs();

    private final List<String> factors;
    private final SurfaceLook look;
    private final Predictor predictor;
    private final GridPlan grid;
    private final SurfaceStore store;

    public GridProducts(
            List<String> factors, SurfaceLook look, Predictor predictor, GridPlan grid, SurfaceStore store) {
        this.factors = factors;
        this.look = look;
        this.predictor = predictor;
        this.grid = grid;
        this.store = store;
    }

    private static List<Output> outputs(Output... further) {
        List<Output> layers = Lists.join(
                SURFACES.stream().map(GridProducts::raster).toList(), List.of(HotspotLayer.OUTPUT), List.of(further));
        return Lists.join(layers, layers.stream().map(Output::style).toList());
    }

    /** The rasters of these factors. */
    public static List<String> files(List<String> factors) {
        return FileStems.of(factors).stream()
                .flatMap(stem -> SURFACES.stream().map(surface -> file(stem, surface.label())))
                .toList();
    }

    public static List<String> answerFiles(List<Item> items) {
        List<String> stems = FileStems.of(items.stream().map(Item::name).toList());
        return IntStream.range(0, items.size())
                .mapToObj(j -> file(stems.get(j), SurfaceLook.answerLabel(items.get(j))))
                .toList();
    }

    private static String file(String stem, String suffix) {
        return stem + "_" + suffix + ".tif";
    }

    private static Output raster(Surface surface) {
        return new Output(
                surface.label(), Format.RASTER, "The " + surface.label() + " surface, with a band per factor");
    }

    /** The hotspots that the drawing has already go in the same layer. */
    public void add(double hotspotLevel, Results results, MapView.Drawing drawing) {
        for (int factor = 0; factor < factors.size(); factor++) {
            drawing.hotspots()
                    .addAll(Hotspots.find(
                            factors.get(factor), store.band(factor, Surface.EXCEEDANCE), hotspotLevel, grid.crs()));
        }
        HotspotLayer.add(drawing.hotspots(), grid.crs(), hotspotLevel, results);
        for (Surface surface : SURFACES) {
            List<MapView.Layer> layers = IntStream.range(0, factors.size())
                    .mapToObj(k -> new MapView.Layer(
                            factors.get(k),
                            surface.label(),
                            store.band(k, surface),
                            look.style(
                                    factors.get(k), surface, predictor.surveyAverage(k), other -> store.band(k, other)),
                            look.meaning(surface, predictor.surveyAverage(k))))
                    .toList();
            addStack(raster(surface), factors, k -> surface.label(), layers, results);
            drawing.layers().addAll(layers);
        }
    }

    public void addAnswers(List<Item> items, Results results, MapView.Drawing drawing) {
        List<MapView.Layer> layers = new ArrayList<>();
        for (Item item : items) {
            Band band = store.band(factors.size() + layers.size(), Surface.MEAN);
            layers.add(new MapView.Layer(
                    "item " + item.name(), "answer", band, look.style(item, band), look.answerMeaning()));
        }
        drawing.layers().addAll(layers);
        if (!items.isEmpty()) {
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
                            file(stems.get(index), suffix.apply(index)),
                            layer.style().title(),
                            index == 0
                                    && output.equals(raster(Surface.EXCEEDANCE))
                                    && results.layers().stream()
                                                    .filter(Results.Layer::main)
                                                    .count()
                                            == 1),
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
                StyleFile.sld(layers.stream().map(MapView.Layer::style).toList(), output.name()));
    }
}
