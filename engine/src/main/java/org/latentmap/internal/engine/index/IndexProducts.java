package org.latentmap.internal.engine.index;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.latentmap.api.Warning;
import org.latentmap.internal.areal.Ranking;
import org.latentmap.internal.areas.Choropleths;
import org.latentmap.internal.areas.Regions;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.index.IndexCriteria;
import org.latentmap.internal.index.IndexData;
import org.latentmap.internal.index.IndexFit;
import org.latentmap.internal.mapping.HotspotLayer;
import org.latentmap.internal.mapping.HotspotRule;
import org.latentmap.internal.mapping.PredictionPlan;
import org.latentmap.internal.mapping.Shown;
import org.latentmap.internal.mapping.SurfaceLook;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.prediction.Surface;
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

/** The tables, layers and report sections of an index fit. */
final class IndexProducts {
    private static final Output SCORES =
            new Output("scores", Output.Format.FEATURES, "Each area's index, exceedance and rank");
    private static final Output CITIES =
            new Output("cities", Output.Format.FEATURES, "Each city's effect, exceedance and rank");
    private static final Output VARIANCE =
            new Output("variance", Output.Format.CSV, "The share of each indicator's variance that the index explains");
    private static final Output CRITERIA =
            new Output("criteria", Output.Format.CSV, "DIC, EPD, CRPS, MSE and MAE of each model fitted");
    static final List<Output> OUTPUTS = List.of(SCORES, SCORES.style(), CITIES, CITIES.style(), VARIANCE, CRITERIA);

    private final Fitted saved;
    private final IndexDetails details;
    private final IndexFit fit;
    private final HotspotRule hotspots;
    private final Results results;
    private final Regions tracts;
    private final Threshold threshold;
    private final Crs mapCrs;
    private final MapView.Drawing drawing = new MapView.Drawing();
    private final List<Section> sections = new ArrayList<>();

    IndexProducts(Fitted saved, HotspotRule hotspots, Results results) {
        this.saved = saved;
        this.hotspots = hotspots;
        this.results = results;
        IndexContent content = saved.content(IndexContent.class);
        details = content.details();
        fit = content.fit();
        tracts = details.regions();
        threshold = hotspots.threshold();
        mapCrs = Choropleths.mapCrs(tracts);
    }

    /** The data files that a fit to these data will give. */
    static List<String> files(IndexData data, Optional<PredictionPlan> plan) {
        return Lists.join(
                SCORES.featureFiles(),
                List.of(VARIANCE.file(), CRITERIA.file(), HotspotLayer.OUTPUT.file()),
                Choropleths.files("index", "worst"),
                data.cities().size() > 1
                        ? Lists.join(CITIES.featureFiles(), Choropleths.files("city", "worst"))
                        : List.of(),
                plan.map(field -> field.files(CityEffectMap.NAMES, List.of())).orElse(List.of()));
    }

    /** The plan is that of the city effect, if the model has a field. */
    FitPage add(Optional<PredictionPlan> field, Monitor monitor) {
        IndexData data = details.data();

        monitor.progress("Ranking", 0);
        Choropleths maps = addTracts();
        if (data.cities().size() > 1) {
            addCities();
        }
        if (field.isPresent()) {
            field.get()
                    .run(
                            new CityEffectMap(fit, tracts, look("the effect of a city at each place")),
                            results,
                            new Shown(drawing, sections),
                            monitor);
        } else {
            HotspotLayer.add(drawing.hotspots(), mapCrs, hotspots.level(), results);
        }
        double[][] shares = fit.varianceShares();
        TableBuilder variance = new TableBuilder(shares.length).text("city", data.cities()::get);
        IntStream.range(0, shares[0].length)
                .forEach(k -> variance.number(
                        k < data.indicators().size() ? data.indicators().get(k) : "structured_share",
                        city -> shares[city][k]));
        variance.addTo(results, VARIANCE);
        addCriteria();
        sections.addAll(List.of(
                IndexSections.loadings(fit, results.about(Warning.Kind.MODEL)),
                IndexSections.variance(data, shares),
                IndexSections.criteria(details)));
        ObjectNode record = JsonNodeFactory.instance
                .objectNode()
                .put("family", saved.family())
                .put("rows_used", data.tracts())
                .put("cities", data.cities().size())
                .put("model", fit.model().variant().name())
                .put("phi", fit.model().phi())
                .put("distance_unit_metres", data.unitMetres());
        return new FitPage(
                sections,
                () -> ModelPart.none(saved.summaries()),
                IndexSections.facts(details),
                record,
                maps.view(hotspots, ""),
                field.map(PredictionPlan::grid).orElse(null));
    }

    private SurfaceLook look(String quantity) {
        return new SurfaceLook(
                threshold,
                quantity,
                "0 is the mean of all areas, and 1 is one standard deviation of "
                        + details.data().indicators().get(0) + ".",
                false);
    }

    private int worst(int count) {
        return details.worst() > 0 ? Math.min(details.worst(), count) : Math.max(1, count / 10);
    }

    private Choropleths addTracts() {
        int count = fit.data().tracts();
        List<Ranking> own = Ranking.of(fit.sample(), fit.layout().index(0), count, threshold, worst(count));
        // A model of the cities' means gives each area its city's values.
        List<Ranking> all = fit.model().aggregates()
                ? Arrays.stream(details.data().cityOf()).mapToObj(own::get).toList()
                : own;
        Choropleths maps = addRankings("index", "area", tracts, all, worst(count), SCORES);
        maps.addHotspots(
                "index",
                all.stream().mapToDouble(Ranking::exceedance).toArray(),
                hotspots.level(),
                details.neighbours());
        return maps;
    }

    private void addCities() {
        IndexData data = details.data();
        int count = data.cities().size();
        addRankings(
                "city",
                "city",
                tracts.merged(data.cities(), data.members()),
                Ranking.of(fit.sample(), fit.layout().cityEffect(0), count, threshold, worst(count)),
                worst(count),
                CITIES);
    }

    private Choropleths addRankings(
            String subject, String noun, Regions regions, List<Ranking> all, int worst, Output output) {
        TableBuilder table = new TableBuilder(all.size())
                .text("id", regions.ids()::get)
                .estimate("index", row -> all.get(row).value())
                .number("index_exceedance", row -> all.get(row).exceedance())
                .estimate("scaled", row -> all.get(row).scaled())
                .number("rank", row -> Math.rint(all.get(row).rank().median()))
                .number("rank_lower", row -> Math.floor(all.get(row).rank().lower()))
                .number("rank_upper", row -> Math.ceil(all.get(row).rank().upper()))
                .number("among_worst", row -> all.get(row).amongWorst());
        Choropleths maps = new Choropleths(regions, mapCrs, drawing, results);
        SurfaceLook look = look("the " + noun + "'s index");
        Function<ToDoubleFunction<Ranking>, double[][]> column =
                value -> new double[][] {all.stream().mapToDouble(value).toArray()};
        Map<Surface, double[][]> surfaces = new TreeMap<>(Map.of(
                Surface.EXCEEDANCE,
                column.apply(Ranking::exceedance),
                Surface.MEAN,
                column.apply(each -> each.value().mean()),
                Surface.SD,
                column.apply(each -> each.value().sd())));
        surfaces.forEach((surface, values) -> maps.add(
                new Choropleths.Theme(
                        subject,
                        surface.label(),
                        look.title("the " + noun + "'s index", surface),
                        look.meaning(surface),
                        Choropleths.ramp(surface, values),
                        List.of(""),
                        0,
                        values),
                output.equals(SCORES) && surface == Surface.EXCEEDANCE));
        String among = "Probability of being among the " + worst + (threshold.below() ? " lowest" : " highest");
        maps.add(
                new Choropleths.Theme(
                        subject,
                        "worst",
                        among,
                        "It allows for the uncertainty in every " + noun + "'s index at once.",
                        Ramp.probability(),
                        List.of(""),
                        0,
                        column.apply(Ranking::amongWorst)),
                false);
        Product layer = table.layer(output.name(), regions.type(), regions.shapes()::get);
        FeatureStyle style =
                new FeatureStyle("The " + noun + "'s index from 0 to 1", "scaled_mean", Ramp.spanning(0, 1), true);
        results.features(output, layer, style);
        sections.add(IndexSections.ranks(noun, output.tableFile(), regions.ids(), all, among, threshold));
        return maps;
    }

    private void addCriteria() {
        List<IndexDetails.Compared> all = details.compared();
        IntFunction<IndexCriteria> of = row -> all.get(row).criteria();
        new TableBuilder(all.size())
                .text("model", row -> all.get(row).model().variant().name())
                .number(
                        "phi",
                        row -> all.get(row).model().hasCar()
                                ? all.get(row).model().phi()
                                : Double.NaN)
                .text("data", row -> all.get(row).model().aggregates() ? "cities" : "areas")
                .number("dic", row -> of.apply(row).dic().value())
                .number("p_dic", row -> of.apply(row).dic().effectiveParameters())
                .number("epd", row -> of.apply(row).epd())
                .number("crps", row -> of.apply(row).crps())
                .number("mse", row -> of.apply(row).mse())
                .number("mae", row -> of.apply(row).mae())
                .number("cells", row -> (double) of.apply(row).cells())
                .text("converged", row -> String.valueOf(all.get(row).converged()))
                .addTo(results, CRITERIA);
        all.stream()
                .filter(each -> !each.converged() && !each.model().equals(details.model()))
                .forEach(each -> results.warn(
                        Warning.Kind.NOT_CONVERGED,
                        each.model().label() + " did not converge, so its criteria cannot be trusted."));
    }
}
