package org.latentmap.internal.operations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Output.Format;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.criteria.BlockValidation;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.criteria.Pointwise;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.fitting.FitFile;
import org.latentmap.internal.fitting.SamplingInputs;
import org.latentmap.internal.fitting.SavedFit;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.report.Report;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.table.Csv;

/** Compare: which of several fits to one survey predicts best. */
final class CompareOperation {
    private static final Input<List<Upload>> FITS = Input.document(
                    "fit", Input.Kind.FIT, "Saved fits", "Fits of different models to the same rows and items.")
            .at(Input.Level.OPERAND)
            .repeated();
    private static final Input<Long> FOLDS = Input.integer(
            "folds",
            "Cross-validation folds",
            "Also fits each model this many times, with spatial blocks left out. By default it does not.",
            2,
            20);
    private static final Input<Boolean> MATRIX = Input.flag(
                    "log-likelihood",
                    "Write the log likelihoods",
                    "Adds log_likelihood_N.csv for the Nth fit, with a row per draw, as R's loo takes it.")
            .advanced();

    private static final Output TABLE = new Output("comparison", Format.CSV, "DIC, WAIC and PSIS-LOO of each fit");
    private static final Output POINTWISE =
            new Output("pointwise", Format.CSV, "Each respondent's elpd and Pareto k under each fit");

    /** Draws times households, which bounds the time and the memory. */
    private static final int VALUES = 1_500_000;

    private static final int FEWEST_DRAWS = 200;
    private static final int MOST_DRAWS = 2000;
    private static final double RELIABLE_K = 0.7;

    static final Operation COMPARE = new Operation(
            "compare",
            "Compare fits",
            "Compares fits by DIC, WAIC and leave-one-out prediction, and if asked by spatial block cross-validation.",
            List.of(FITS, FOLDS, MATRIX, SamplingInputs.SEED, SamplingInputs.MAX_TIME, SamplingInputs.THREADS),
            Operation.join(List.of(TABLE, POINTWISE), SpifaOperations.RECORDS),
            CompareOperation::run);

    private record Scored(String name, Dic dic, Elpd waic, Elpd loo, Optional<Elpd> blocks) {
        long unreliable() {
            return Arrays.stream(loo.paretoK()).filter(k -> k > RELIABLE_K).count();
        }
    }

    private CompareOperation() {}

    private static void run(Arguments arguments, Results results, Monitor monitor) {
        List<Upload> files = arguments.get(FITS);
        List<SavedFit> fits = files.stream().map(FitFile::read).toList();
        IntStream.range(1, fits.size())
                .forEach(index -> requireSameData(
                        fits.get(0),
                        fits.get(index),
                        files.get(0).name() + " and " + files.get(index).name()));
        Optional<int[]> folds =
                arguments.find(FOLDS).map(count -> BlockValidation.folds(positions(fits), count.intValue()));
        List<Scored> all = new ArrayList<>();
        for (SavedFit saved : fits) {
            int index = all.size();
            String name = files.get(index).name().replaceFirst("[/\\\\]fit\\.lmfit$", "");
            Monitor own = monitor.stage((double) index / fits.size(), (index + 1.0) / fits.size());
            SpifaFit fit = saved.fit();
            if (!saved.verdict().converged()) {
                results.warn(name + " did not converge, so its figures cannot be trusted.");
            }
            double[][] matrix = Pointwise.of(
                    fit.thinned(Math.max(
                            FEWEST_DRAWS,
                            Math.min(MOST_DRAWS, VALUES / fit.survey().households()))),
                    SamplingInputs.threads(arguments),
                    own.stage(0, folds.isEmpty() ? 1 : 0.1));
            if (arguments.get(MATRIX)) {
                results.file(
                        "log_likelihood_" + (index + 1) + ".csv",
                        new Product.Document(out -> Csv.write(
                                out,
                                ids(saved),
                                IntStream.range(0, matrix[0].length)
                                        .mapToObj(draw -> Arrays.stream(matrix)
                                                .map(household -> household[draw])
                                                .toList()))));
            }
            Consumer<Verdict> check = verdict -> {
                if (!verdict.converged()) {
                    results.warn("A cross-validation fit of " + name + " did not converge. Raise --max-time.");
                }
            };
            Optional<Elpd> blocks = folds.map(foldOf ->
                    BlockValidation.of(fit, foldOf, SamplingInputs.settings(arguments), check, own.stage(0.1, 1)));
            all.add(new Scored(name, Dic.of(fit), Elpd.waic(matrix), Elpd.loo(matrix), blocks));
        }
        all.stream()
                .filter(scored -> scored.unreliable() > 0)
                .forEach(scored -> results.warn("For " + scored.name() + ", leave-one-out is unreliable in "
                        + Words.count(scored.unreliable(), "row")
                        + " (Pareto k above 0.7). If that is more than a few, use --folds."));
        addResults(all, ids(fits.get(0)), results);
        RunFile.add(
                arguments,
                results,
                json -> json.put("rows_used", fits.get(0).usedRows().length)
                        .put(
                                "converged",
                                fits.stream().allMatch(fit -> fit.verdict().converged())));
    }

    private static List<String> ids(SavedFit fit) {
        return Arrays.stream(fit.usedRows())
                .mapToObj(fit.respondents().ids()::get)
                .toList();
    }

    private static void requireSameData(SavedFit first, SavedFit second, String both) {
        Survey one = first.fit().survey();
        Survey other = second.fit().survey();
        String remedy =
                ", so their criteria cannot be compared. Fit each model to the same file and items, and remove rows that have no coordinates.";
        if (!Set.copyOf(one.names()).equals(Set.copyOf(other.names()))
                || !ids(first).equals(ids(second))) {
            throw new BadInputException(both + " have different items or rows" + remedy);
        }
        for (int j = 0; j < one.items().size(); j++) {
            int k = other.names().indexOf(one.names().get(j));
            for (int i = 0; i < one.households(); i++) {
                if (!isSameAnswer(
                        one.items().get(j), one.answers()[j][i], other.items().get(k), other.answers()[k][i])) {
                    throw new BadInputException(both + " differ in the answers to "
                            + Words.quote(one.names().get(j)) + ", or in its type" + remedy);
                }
            }
        }
    }

    private static boolean isSameAnswer(Item item, float answer, Item other, float otherAnswer) {
        if (Float.isNaN(answer + otherAnswer)
                || item.labels().isEmpty() != other.labels().isEmpty()) {
            return Float.isNaN(answer) && Float.isNaN(otherAnswer);
        }
        return item.labels().isEmpty()
                ? Math.abs(item.scale().toModel(other.scale().expected(otherAnswer, 0)) - answer) < 1e-2
                : item.labels().get((int) answer).equals(other.labels().get((int) otherAnswer));
    }

    private static List<Position> positions(List<SavedFit> fits) {
        for (SavedFit fit : fits) {
            Locations locations = fit.respondents().locations();
            if (locations != null && Arrays.stream(fit.usedRows()).allMatch(locations::has)) {
                return locations.positions(fit.usedRows());
            }
        }
        throw new BadInputException(
                "Spatial blocks need coordinates for every row, and these fits lack them. Leave out --folds.");
    }

    private static void addResults(List<Scored> all, List<String> ids, Results results) {
        Scored best = Collections.max(
                all, Comparator.comparingDouble(scored -> scored.loo().total()));
        Optional<Elpd> bestBlocks =
                all.stream().flatMap(scored -> scored.blocks().stream()).max(Comparator.comparingDouble(Elpd::total));
        Function<Scored, Optional<Elpd>> blockGap =
                scored -> scored.blocks().flatMap(own -> bestBlocks.map(own::minus));
        Function<Optional<Elpd>, List<Double>> pair =
                elpd -> elpd.map(found -> List.of(found.total(), found.standardError()))
                        .orElse(List.of(Double.NaN, Double.NaN));
        results.table(
                TABLE,
                List.of(
                        "model",
                        "mean_deviance",
                        "p_dic",
                        "dic",
                        "waic",
                        "se_waic",
                        "p_waic",
                        "elpd_loo",
                        "se_elpd_loo",
                        "p_loo",
                        "elpd_diff",
                        "se_diff",
                        "max_pareto_k",
                        "high_pareto_k",
                        "elpd_cv",
                        "se_elpd_cv",
                        "cv_diff",
                        "se_cv_diff"),
                all.stream()
                        .map(each -> Operation.join(
                                List.of(
                                        each.name(),
                                        each.dic().meanDeviance(),
                                        each.dic().effectiveParameters(),
                                        each.dic().value()),
                                List.of(
                                        -2 * each.waic().total(),
                                        2 * each.waic().standardError(),
                                        each.waic().effectiveParameters()),
                                pair.apply(Optional.of(each.loo())),
                                List.of(each.loo().effectiveParameters()),
                                pair.apply(Optional.of(each.loo().minus(best.loo()))),
                                List.of(
                                        Arrays.stream(each.loo().paretoK())
                                                .max()
                                                .orElseThrow(),
                                        each.unreliable()),
                                pair.apply(each.blocks()),
                                pair.apply(blockGap.apply(each)))));
        results.table(
                POINTWISE,
                List.of("model", "id", "elpd_loo", "pareto_k"),
                all.stream()
                        .flatMap(each -> IntStream.range(0, ids.size())
                                .mapToObj(i -> List.of(
                                        each.name(),
                                        ids.get(i),
                                        each.loo().pointwise()[i],
                                        each.loo().paretoK()[i]))));

        Function<Elpd, String> withError =
                elpd -> Section.fixed(elpd.total(), 1) + " ± " + Section.fixed(elpd.standardError(), 1);
        Predicate<Scored> worse = each -> each.loo().minus(best.loo()).total()
                < -2 * each.loo().minus(best.loo()).standardError();
        List<String> close = all.stream()
                .filter(each -> !each.equals(best) && !worse.test(each))
                .map(Scored::name)
                .toList();
        String verdict = best.name() + " predicts a left-out respondent best"
                + (close.isEmpty()
                        ? "."
                        : ", but is within two standard errors of " + Words.some(close)
                                + ", so the survey does not decide between them.");
        List<Section> sections = new ArrayList<>(List.of(
                Section.of(
                                "loo",
                                "Leave-one-out and WAIC",
                                "elpd is how well a model predicts the answers of a respondent who was left out; higher is better. ± is one standard error. Shaded models are clearly worse than the best.")
                        .withTable(
                                List.of(
                                        "Model",
                                        "elpd (PSIS-LOO)",
                                        "Difference",
                                        "Effective parameters",
                                        "Pareto k above 0.7",
                                        "elpd (WAIC)"),
                                all.stream()
                                        .map(each -> List.of(
                                                each.name(),
                                                withError.apply(each.loo()),
                                                withError.apply(each.loo().minus(best.loo())),
                                                Section.fixed(each.loo().effectiveParameters(), 1),
                                                String.valueOf(each.unreliable()),
                                                withError.apply(each.waic())))
                                        .toList(),
                                row -> worse.test(all.get(row))),
                Section.of(
                                "dic",
                                "DIC",
                                "As in the SPIFA paper, with each respondent's scores counted as parameters. Lower is better. It has no standard error.")
                        .withTable(
                                List.of("Model", "Posterior mean deviance", "Effective parameters", "DIC"),
                                all.stream()
                                        .map(each -> List.of(
                                                each.name(),
                                                Section.fixed(each.dic().meanDeviance(), 1),
                                                Section.fixed(each.dic().effectiveParameters(), 1),
                                                Section.fixed(each.dic().value(), 1)))
                                        .toList(),
                                row -> false)));
        if (bestBlocks.isPresent()) {
            sections.add(Section.of(
                            "blocks",
                            "Spatial block cross-validation",
                            "How well each model predicts whole blocks of ground that it has not seen, which is what a map away from the survey points rests on.")
                    .withTable(
                            List.of("Model", "elpd", "Difference"),
                            all.stream()
                                    .map(each -> List.of(
                                            each.name(),
                                            withError.apply(each.blocks().orElseThrow()),
                                            withError.apply(blockGap.apply(each).orElseThrow())))
                                    .toList(),
                            row -> false));
        }
        all.forEach(each ->
                results.note(each.name() + ": DIC " + Section.fixed(each.dic().value(), 1) + ", WAIC "
                        + Section.fixed(-2 * each.waic().total(), 1) + ", elpd (LOO) " + withError.apply(each.loo())));
        results.note(verdict);
        List<String> warnings = results.warnings();
        results.document(
                ReportFile.OUTPUT,
                Product.Document.text(() -> Report.page("Fits compared", verdict, warnings, sections)));
    }
}
