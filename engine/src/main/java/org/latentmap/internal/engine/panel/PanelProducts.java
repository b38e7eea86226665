package org.latentmap.internal.engine.panel;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.latentmap.api.Warning;
import org.latentmap.internal.areas.Choropleths;
import org.latentmap.internal.areas.Regions;
import org.latentmap.internal.diagnostics.Estimate;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.mapping.HotspotLayer;
import org.latentmap.internal.mapping.HotspotRule;
import org.latentmap.internal.mapping.SurfaceLook;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.panel.ExplainedVariance;
import org.latentmap.internal.panel.FactorChoice;
import org.latentmap.internal.panel.PanelData;
import org.latentmap.internal.panel.PanelLayout;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.report.ModelPart;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.results.TableBuilder;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.sampler.Sample;
import org.latentmap.internal.style.FeatureStyle;

/** The tables, layers and report sections of a panel fit. */
final class PanelProducts {
    private static final Output SCORES =
            new Output("scores", Output.Format.FEATURES, "The scores of each region and time");
    private static final Output FORECASTS =
            new Output("forecasts", Output.Format.CSV, "The scores at the times to come");
    private static final Output LOADINGS = new Output("loadings", Output.Format.CSV, "Each variable's loadings");
    private static final Output FACTORS = new Output(
            "factors", Output.Format.CSV, "How well each number of factors reproduces the data, if it was chosen");
    static final List<Output> OUTPUTS = List.of(
            SCORES, SCORES.style(), HotspotLayer.OUTPUT, HotspotLayer.OUTPUT.style(), FORECASTS, LOADINGS, FACTORS);

    private final Fitted saved;
    private final Sample sample;
    private final PanelDetails details;
    private final PanelData data;
    private final PanelLayout at;
    private final HotspotRule hotspots;
    private final Results results;
    private final Threshold threshold;
    /** By factor, then time * regions + region. */
    private final Estimate[][] scores;

    private final double[][] exceedances;

    PanelProducts(Fitted saved, HotspotRule hotspots, Results results) {
        this.saved = saved;
        this.hotspots = hotspots;
        this.results = results;
        PanelContent content = saved.content(PanelContent.class);
        details = content.details();
        sample = content.sample();
        data = details.data();
        at = new PanelLayout(data, details.model());
        threshold = hotspots.threshold();
        int count = data.regions().size();
        scores = new Estimate[details.model().factors()][details.times().size() * count];
        exceedances = new double[scores.length][scores[0].length];
        for (int factor = 0; factor < scores.length; factor++) {
            for (int cell = 0; cell < scores[0].length; cell++) {
                Workers.stopIfCancelled();
                double[] draws = sample.column(at.score(cell / count, factor, cell % count));
                scores[factor][cell] = Estimate.of(draws);
                exceedances[factor][cell] = threshold.share(draws);
            }
        }
    }

    /** The data files that a fit with so many factors will give. */
    static List<String> files(int factors, boolean chosen, boolean mapped) {
        List<String> files =
                new ArrayList<>(Lists.join(SCORES.featureFiles(), List.of(FORECASTS.file(), LOADINGS.file())));
        if (chosen) {
            files.add(FACTORS.file());
        }
        if (mapped) {
            files.add(HotspotLayer.OUTPUT.file());
            IntStream.rangeClosed(1, factors).forEach(number -> files.addAll(Choropleths.files("factor" + number)));
        }
        return files;
    }

    FitPage add() {
        int count = data.regions().size();
        int observed = data.times() * count;
        // The input's rows in their order, and then any region and time that it lacks.
        int[] cells = IntStream.concat(Arrays.stream(details.cells()), IntStream.range(0, observed))
                .distinct()
                .toArray();
        TableBuilder table = table(cells);
        table(IntStream.range(observed, scores[0].length).toArray()).addTo(results, FORECASTS);
        Regions regions = details.regions();
        Product layer = regions == null
                ? table.table("scores")
                : table.layer("scores", regions.type(), row -> regions.shapes().get(cells[row] % count));
        results.file(SCORES.tableFile(), layer);
        results.file(SCORES.layerFile(), layer);
        results.output(
                SCORES,
                layer,
                new FeatureStyle(
                        "Scores on factor1",
                        "factor1_mean",
                        Choropleths.ramp(Surface.MEAN, byTime(cell -> scores[0][cell].mean())),
                        true));
        TableBuilder loadings = new TableBuilder(data.variables().size()).text("variable", data.variables()::get);
        IntStream.range(0, scores.length)
                .forEach(factor -> loadings.estimate(
                        at.factorNames().get(factor), k -> Estimate.of(sample.column(at.loading(k, factor)))));
        loadings.addTo(results, LOADINGS);
        IntStream.range(0, scores.length)
                .filter(factor -> IntStream.range(0, data.variables().size())
                        .anyMatch(k -> Math.abs(Vectors.mean(sample.column(at.loading(k, factor)))) > 4))
                .forEach(factor -> results.warn(
                        Warning.Kind.MODEL,
                        Words.quote(lead(factor)) + " hardly follows "
                                + at.factorNames().get(factor)
                                + ", and yet sets its scale and direction. Choose the lead variables with --anchor."));
        ExplainedVariance explained = ExplainedVariance.of(
                data,
                Arrays.stream(scores)
                        .map(own ->
                                Arrays.stream(own).mapToDouble(Estimate::mean).toArray())
                        .toArray(double[][]::new));
        List<Section> sections = new ArrayList<>(List.of(
                PanelSections.explained(saved, at, explained),
                PanelSections.loadings(saved, at),
                PanelSections.courses(details, factor -> byTime(cell -> scores[factor][cell].mean()))));
        FactorChoice choice = details.choice();
        if (choice != null) {
            new TableBuilder(choice.distances().length)
                    .number("factors", row -> row + 1)
                    .number("correlation", row -> choice.correlations()[row])
                    .number("distance", row -> choice.distances()[row])
                    .addTo(results, FACTORS);
            sections.add(PanelSections.choice(choice));
        }
        results.note("Factors and the variables that lead them: "
                + Words.some(
                        IntStream.range(0, scores.length)
                                .mapToObj(factor -> at.factorNames().get(factor) + " (" + lead(factor) + ")")
                                .toList(),
                        12)
                + ".");
        results.note(PanelSections.shares(explained, scores.length));
        ObjectNode record = JsonNodeFactory.instance
                .objectNode()
                .put("family", saved.family())
                .put("rows_used", details.cells().length)
                .put("regions", count)
                .put("times", data.times())
                .put("factors", scores.length)
                .put("variance_explained", explained.byFactors())
                .put("variance_explained_by_components", explained.byComponents())
                .put("errors", details.model().errors().name().toLowerCase(Locale.ROOT))
                .put(
                        "spatial",
                        (details.model().hasFreeCovariance()
                                        ? "free"
                                        : details.model().spatial().name())
                                .toLowerCase(Locale.ROOT));
        IntStream.range(0, scores.length).mapToObj(this::lead).forEach(record.putArray("anchors")::add);
        return new FitPage(
                sections,
                () -> ModelPart.none(saved.summaries()),
                PanelSections.facts(details),
                record,
                regions == null ? null : maps(regions),
                null);
    }

    private String lead(int factor) {
        return data.variables().get(details.model().leads().get(factor));
    }

    private TableBuilder table(int[] cells) {
        int count = data.regions().size();
        TableBuilder table = new TableBuilder(cells.length)
                .text("id", row -> data.regions().get(cells[row] % count))
                .text("time", row -> details.times().get(cells[row] / count));
        IntStream.range(0, scores.length)
                .forEach(factor -> table.estimate(at.factorNames().get(factor), row -> scores[factor][cells[row]])
                        .number(at.factorNames().get(factor) + "_exceedance", row -> exceedances[factor][cells[row]]));
        return table;
    }

    private double[][] byTime(IntToDoubleFunction value) {
        int count = data.regions().size();
        return IntStream.range(0, details.times().size())
                .mapToObj(time -> IntStream.range(time * count, (time + 1) * count)
                        .mapToDouble(value)
                        .toArray())
                .toArray(double[][]::new);
    }

    private MapView maps(Regions regions) {
        MapView.Drawing drawing = new MapView.Drawing();
        Crs crs = Choropleths.mapCrs(regions);
        Choropleths maps = new Choropleths(regions, crs, drawing, results);
        int now = data.times() - 1;
        List<String> times = IntStream.range(0, details.times().size())
                .mapToObj(time -> details.times().get(time) + (time > now ? " forecast" : ""))
                .toList();
        IntStream.range(0, scores.length).forEach(factor -> {
            String name = at.factorNames().get(factor);
            SurfaceLook look = new SurfaceLook(
                    threshold,
                    "the region's score",
                    "0 is the regions' mean " + (details.byTime() ? "at that time" : "over all times")
                            + ", and 1 is one standard deviation of " + lead(factor) + ".",
                    false);
            double[][] exceedance = byTime(cell -> exceedances[factor][cell]);
            new TreeMap<>(Map.of(
                            Surface.EXCEEDANCE,
                            exceedance,
                            Surface.MEAN,
                            byTime(cell -> scores[factor][cell].mean()),
                            Surface.SD,
                            byTime(cell -> scores[factor][cell].sd())))
                    .forEach((surface, values) -> maps.add(
                            new Choropleths.Theme(
                                    name,
                                    surface.label(),
                                    look.title(name, surface),
                                    look.meaning(surface),
                                    Choropleths.ramp(surface, values),
                                    times,
                                    now,
                                    values),
                            factor == 0 && surface == Surface.EXCEEDANCE));
            maps.addHotspots(name, exceedance[now], hotspots.level(), data.neighbours());
        });
        HotspotLayer.add(drawing.hotspots(), crs, hotspots.level(), results);
        return maps.view(hotspots, " in " + times.get(now));
    }
}
