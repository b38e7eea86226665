package org.latentmap.internal.engine.spifa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.report.Chart;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.spifa.explore.Exploration;
import org.latentmap.internal.spifa.explore.ExploratoryFit;
import org.latentmap.internal.spifa.explore.Variogram;
import org.latentmap.internal.survey.ItemWording;
import org.latentmap.internal.survey.Survey;

/** A page's parts on an exploration. */
public final class ExplorationSections {
    private ExplorationSections() {}

    public static List<Section> of(Exploration exploration, Survey survey) {
        List<String> items = survey.names();
        List<ExploratoryFit> fits = exploration.fits();
        List<List<String>> criteria = fits.stream()
                .map(fit -> List.of(
                        fit.loadings().length + (fits.indexOf(fit) == exploration.chosen() ? " (chosen)" : ""),
                        Section.fixed(fit.logLikelihood(), 1),
                        String.valueOf(fit.parameters()),
                        Section.fixed(fit.aic(), 1),
                        Section.fixed(fit.bic(), 1),
                        Exploration.isClear(fit) ? "yes" : "no"))
                .toList();
        List<String> heading = Stream.concat(
                        Stream.of("Item"),
                        IntStream.rangeClosed(1, exploration.pattern().size()).mapToObj(k -> "factor" + k))
                .toList();
        List<List<String>> loadings = IntStream.range(0, items.size())
                .mapToObj(j -> IntStream.range(-1, exploration.pattern().size())
                        .mapToObj(k -> k < 0
                                ? items.get(j)
                                : (exploration.pattern().get(k).contains(items.get(j)) ? "● " : "")
                                        + Section.fixed(exploration.best().loadings()[k][j], 2))
                        .toList())
                .toList();
        return List.of(
                Section.of(
                                "criteria",
                                "How many factors",
                                "Exploratory fits to " + Words.count(exploration.rows().length, "row")
                                        + ", without regard to location. Lower AIC"
                                        + " and BIC are better, and BIC is the more sparing. A pattern is clear if each factor has two items of its"
                                        + " own with loadings beyond 0.5. Unless you name a number, the clear fit with the lowest AIC is chosen."
                                        + ItemSections.notes(survey, ItemWording::explorationNote))
                        .withTable(
                                List.of("Factors", "Log likelihood", "Parameters", "AIC", "BIC", "Clear pattern"),
                                criteria,
                                row -> false),
                Section.of(
                                "pattern",
                                "Which items go with which factor",
                                "Varimax loadings of the chosen fit. A dot marks those that the model keeps: each item's largest, and any other"
                                        + " beyond 0.5, except in each factor's purest item. A shaded item has none beyond 0.5, and may be better left out.")
                        .withTable(
                                heading,
                                loadings,
                                j -> Arrays.stream(exploration.best().loadings())
                                        .allMatch(axis -> Math.abs(axis[j]) <= Exploration.SALIENT)));
    }

    public static Section variograms(List<Variogram> variograms) {
        List<Chart> charts = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (int k = 0; k < variograms.size(); k++) {
            String factor = "factor" + (k + 1);
            List<Variogram.Bin> bins = variograms.get(k).bins();
            double reach =
                    bins.stream().mapToDouble(Variogram.Bin::metres).max().orElse(1);
            double unit = reach > 5000 ? 1000 : 1;
            List<Chart.Series> series = new ArrayList<>();
            for (Variogram.Curve curve : variograms.get(k).curves()) {
                series.add(Chart.Series.line(
                        curve.kernel().label(), 0, reach / unit, distance -> curve.at(distance * unit)));
                rows.add(List.of(
                        factor,
                        curve.kernel().label(),
                        Section.fixed(curve.nugget(), 2),
                        Section.fixed(curve.sill(), 2),
                        Words.distance(curve.rangeMetres()),
                        Section.fixed(Math.sqrt(curve.error()), 4)));
            }
            series.add(new Chart.Series(
                    "",
                    Chart.Mark.POINTS,
                    bins.stream().mapToDouble(bin -> bin.metres() / unit).toArray(),
                    bins.stream().mapToDouble(Variogram.Bin::semivariance).toArray()));
            if (!bins.isEmpty()) {
                charts.add(new Chart("Variogram of " + factor, unit == 1 ? "distance (m)" : "distance (km)", series));
            }
        }
        return Section.of(
                        "variograms",
                        "Do the factors vary with location",
                        "Half the mean squared difference between the scores of two respondents, by their distance. A curve that rises shows"
                                + " that neighbours are alike. The model file has an exponential field for every factor; set \"field\": null"
                                + " where the points are level, or name another kernel.")
                .withTable(
                        List.of("Factor", "Curve", "Nugget", "Partial sill", "Range", "RMS error"), rows, row -> false)
                .withCharts(charts);
    }
}
