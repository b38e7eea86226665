package org.latentmap.internal.engine.spifa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.formats.Product.Document;
import org.latentmap.internal.model.Variables;
import org.latentmap.internal.operations.FactorCount;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.page.ReportFile;
import org.latentmap.internal.page.RunFile;
import org.latentmap.internal.report.Report;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Output.Format;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.explore.Exploration;
import org.latentmap.internal.spifa.explore.Variogram;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.text.Cells;

/** Explore: from a survey's items to a model file. */
final class ExploreOperation {
    private static final Output MODEL = new Output("model", Format.JSON, "The suggested model, ready for fit or map");
    private static final Output ITEMS =
            new Output("item_table", Format.CSV, "Each item's type, missing answers and endorsement");
    private static final Output CRITERIA = new Output("criteria", Format.CSV, "The fit for each number of factors");
    private static final Output LOADINGS = new Output("loadings", Format.CSV, "Varimax loadings of the chosen fit");
    private static final Output VARIOGRAMS =
            new Output("variograms", Format.CSV, "Empirical variograms of the scores, and fitted curves");

    private static final Input<FactorCount> FACTORS = FitInputs.FACTORS.orElse("auto");
    private static final Input<Long> MAX_COUNT = Input.integer(
                    "max-factors",
                    "Most factors to try",
                    "It tries 1 up to this, or half the items.",
                    1,
                    Variables.MAX_FACTORS)
            .orElse(FitInputs.USUAL_MAX_FACTORS);

    static final Operation EXPLORE = new Operation(
            "explore",
            "Explore a survey",
            "Finds how many factors the items measure and which go together, shows whether they vary with location, and writes a model file.",
            Lists.join(
                    List.of(FitInputs.SURVEY, FitInputs.ITEMS, FACTORS, MAX_COUNT),
                    FitInputs.READING,
                    List.of(SamplingInputs.SEED, SamplingInputs.THREADS)),
            Lists.join(List.of(MODEL, ITEMS, CRITERIA, LOADINGS, VARIOGRAMS), FitPage.OUTPUTS),
            ExploreOperation::run);

    private ExploreOperation() {}

    private static void run(Arguments arguments, Results results, Monitor monitor) {
        SurveyInput input = SurveyInput.read(arguments, false);
        input.warnings().forEach(results::warn);
        Survey survey = input.survey();
        Exploration found = Exploration.of(
                survey,
                arguments.get(MAX_COUNT).intValue(),
                arguments.get(FACTORS).number(),
                SamplingInputs.threads(arguments),
                monitor);
        List<Position> positions = survey.select(found.rows()).positions();
        List<Variogram> variograms = Arrays.stream(found.best().scores())
                .filter(scores -> input.isSpatial())
                .map(scores -> Variogram.of(positions, scores))
                .toList();
        results.note(input.respondents().itemTypes());
        String verdict = addModel(found, survey, results);
        addTables(found, survey, variograms, results);
        List<Section> sections = Lists.join(
                List.of(ItemSections.table(survey)),
                ExplorationSections.of(found, survey.names()),
                variograms.isEmpty() ? List.of() : List.of(ExplorationSections.variograms(variograms)));
        List<String> warnings = results.warnings();
        results.document(
                ReportFile.OUTPUT,
                Document.text(() -> Report.page(input.respondents().source(), verdict, warnings, sections)));
        RunFile.add(
                arguments,
                results,
                json -> json.put("rows_read", input.respondents().size())
                        .put("rows_used", found.rows().length)
                        .put("factors", found.pattern().size()));
    }

    /** Adds model.json, and returns a sentence on it. */
    static String addModel(Exploration found, Survey survey, Results results) {
        results.document(
                MODEL, Document.text(() -> ModelJson.of(found.pattern(), survey).toPrettyString() + "\n"));
        if (!Exploration.isClear(found.best())) {
            results.warn(
                    "Some factor has fewer than two items of its own with loadings beyond 0.5, so it is weakly measured. Try fewer factors, or other items.");
        }
        String sentence = "The items were sorted into "
                + Words.count(found.pattern().size(), "factor") + ", which model.json lists.";
        results.note(sentence);
        return sentence;
    }

    private static void addTables(Exploration found, Survey survey, List<Variogram> variograms, Results results) {
        results.table(
                ITEMS,
                List.of("item", "type", "answered", "missing", "mean", "categories"),
                IntStream.range(0, survey.items().size()).mapToObj(item -> ItemSections.row(survey, item)));
        results.table(
                CRITERIA,
                List.of("factors", "log_likelihood", "parameters", "aic", "bic", "clear", "chosen"),
                found.fits().stream()
                        .map(fit -> List.of(
                                fit.loadings().length,
                                fit.logLikelihood(),
                                fit.parameters(),
                                fit.aic(),
                                fit.bic(),
                                Exploration.isClear(fit),
                                found.fits().indexOf(fit) == found.chosen())));
        double[][] loadings = found.best().loadings();
        results.table(
                LOADINGS,
                IntStream.rangeClosed(0, loadings.length)
                        .mapToObj(k -> k == 0 ? "item" : "factor" + k)
                        .toList(),
                IntStream.range(0, survey.items().size())
                        .mapToObj(j -> Stream.concat(
                                        Stream.of(survey.names().get(j)),
                                        Arrays.stream(loadings).map(axis -> Cells.rounded(axis[j])))
                                .toList()));
        results.table(
                VARIOGRAMS,
                List.of("factor", "metres", "pairs", "semivariance", "exponential", "gaussian", "spherical"),
                IntStream.range(0, variograms.size())
                        .boxed()
                        .flatMap(k -> variograms.get(k).bins().stream().map(bin -> {
                            List<Variogram.Curve> curves = variograms.get(k).curves();
                            return Stream.concat(
                                            Stream.of(
                                                    "factor" + (k + 1), bin.metres(), bin.pairs(), bin.semivariance()),
                                            IntStream.range(0, 3)
                                                    .mapToObj(curve -> curves.isEmpty()
                                                            ? Double.NaN
                                                            : curves.get(curve).at(bin.metres())))
                                    .toList();
                        })));
    }
}
