package org.latentmap.internal.operations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.engine.Families;
import org.latentmap.internal.engine.items.ItemsCodec;
import org.latentmap.internal.engine.spifa.SavedFit;
import org.latentmap.internal.engine.spifa.SpifaMemory;
import org.latentmap.internal.fit.FamilyFit;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fit.SamplingBudget;
import org.latentmap.internal.fitformat.StoredItems;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.items.AnswerScores;
import org.latentmap.internal.items.Answers;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.page.RunFile;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.criteria.BlockValidation;
import org.latentmap.internal.spifa.criteria.Pointwise;
import org.latentmap.internal.spifa.criteria.SpifaDic;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.text.Csv;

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

    /** Draws times households, which bounds the time and the memory. */
    private static final int VALUES = 1_500_000;

    private static final int MIN_DRAWS = 200;
    private static final int MAX_DRAWS = 2000;
    static final Operation COMPARE = new Operation(
            "compare",
            "Compare fits",
            "Compares fits by DIC, WAIC and leave-one-out prediction, and if asked by spatial block cross-validation.",
            List.of(FITS, FOLDS, MATRIX, SamplingInputs.SEED, SamplingInputs.MAX_TIME, SamplingInputs.THREADS),
            Lists.join(Comparison.OUTPUTS, FitPage.OUTPUTS),
            CompareOperation::run);

    private CompareOperation() {}

    private static void run(Arguments arguments, Results results, Monitor monitor) {
        SamplingBudget budget = new SamplingBudget(arguments);
        List<Upload> files = arguments.get(FITS);
        List<Fitted> fits = files.stream().map(Families::readFit).toList();
        List<String> names = files.stream()
                .map(file -> file.name().replaceFirst("[/\\\\]fit\\.lmfit$", ""))
                .toList();
        IntStream.range(0, fits.size())
                .filter(index -> !fits.get(index).verdict().converged())
                .forEach(index ->
                        results.warn(names.get(index) + " did not converge, so its figures cannot be trusted."));
        int rows;
        if (fits.stream().allMatch(SavedFit.class::isInstance)) {
            rows = surveys(
                    fits.stream().map(SavedFit.class::cast).toList(), names, arguments, budget, results, monitor);
        } else if (fits.stream()
                        .allMatch(fit ->
                                fit instanceof FamilyFit other && other.family().equals("items"))
                && !arguments.has(FOLDS)) {
            rows = items(fits.stream().map(FamilyFit.class::cast).toList(), names, arguments, results, monitor);
        } else {
            throw new BadInputException(
                    "Give fits that were all made by fit or map, or all by items; --folds is for the first kind. To compare index models, use index --comparators; for panels, see the factors.csv of --factors auto.");
        }
        RunFile.add(
                arguments,
                results,
                json -> json.put("rows_used", rows)
                        .put(
                                "converged",
                                fits.stream().allMatch(fit -> fit.verdict().converged())));
    }

    /** Returns the number of answers. */
    private static int items(
            List<FamilyFit> fits, List<String> names, Arguments arguments, Results results, Monitor monitor) {
        List<ItemsFit> all = fits.stream()
                .map(fit -> ItemsCodec.restore(fit.details(StoredItems.class)).with(fit.sample()))
                .toList();
        Answers first = all.get(0).layout().answers();
        List<String> ids = IntStream.range(0, first.size())
                .mapToObj(row -> first.persons().get(first.person()[row]) + ":"
                        + first.items().get(first.item()[row]))
                .toList();
        List<Comparison.Scored> scored = new ArrayList<>();
        for (ItemsFit fit : all) {
            int index = scored.size();
            if (!fit.layout().answers().isSameAs(first)) {
                throw new BadInputException(
                        names.get(0) + " and " + names.get(index)
                                + " have different answers, so their criteria cannot be compared. Fit each model to the same file and columns.");
            }
            AnswerScores scores = AnswerScores.of(
                    fit,
                    fit.layout().answers(),
                    SamplingInputs.threads(arguments),
                    monitor.stage((double) index / all.size(), (index + 1.0) / all.size()));
            scored.add(new Comparison.Scored(
                    names.get(index), scores.dic(), scores.waic(), scores.loo(), Optional.empty()));
            addMatrix(index, ids, () -> AnswerScores.logLikelihoods(fit), arguments, results);
        }
        Comparison.add(scored, ids, "answer", results);
        return ids.size();
    }

    private static void addMatrix(
            int index, List<String> ids, Supplier<Stream<double[]>> byDraw, Arguments arguments, Results results) {
        if (arguments.get(MATRIX)) {
            results.file(
                    "log_likelihood_" + (index + 1) + ".csv",
                    new Product.Document(out -> Csv.write(
                            out,
                            ids,
                            byDraw.get().map(draw -> Arrays.stream(draw).boxed().toList()))));
        }
    }

    /** Returns the number of respondents. */
    private static int surveys(
            List<SavedFit> fits,
            List<String> names,
            Arguments arguments,
            SamplingBudget budget,
            Results results,
            Monitor monitor) {
        IntStream.range(1, fits.size())
                .forEach(index ->
                        requireSameData(fits.get(0), fits.get(index), names.get(0) + " and " + names.get(index)));
        Optional<int[]> folds =
                arguments.find(FOLDS).map(count -> BlockValidation.folds(positions(fits), count.intValue()));
        List<Comparison.Scored> all = new ArrayList<>();
        for (SavedFit saved : fits) {
            int index = all.size();
            String name = names.get(index);
            Monitor own = monitor.stage((double) index / fits.size(), (index + 1.0) / fits.size());
            SpifaFit fit = saved.fit();
            double[][] matrix = Pointwise.of(
                    fit.thinned(Math.max(
                            MIN_DRAWS, Math.min(MAX_DRAWS, VALUES / fit.survey().households()))),
                    SamplingInputs.threads(arguments),
                    own.stage(0, folds.isEmpty() ? 1 : 0.1));
            addMatrix(index, ids(saved), () -> Arrays.stream(Matrices.transposed(matrix)), arguments, results);
            Consumer<Verdict> check = verdict -> {
                if (!verdict.converged()) {
                    results.warn("A cross-validation fit of " + name + " did not converge. Raise --max-time.");
                }
            };
            if (folds.isPresent()) {
                budget.require(SpifaMemory.of(
                        fit.survey(), fit.model(), saved.method(), fit.places().size()));
            }
            IntFunction<SamplerSettings> settings = fold -> budget.take(
                    1.0 / ((fits.size() - index) * arguments.get(FOLDS).intValue() - fold));
            Optional<Elpd> blocks =
                    folds.map(foldOf -> BlockValidation.of(fit, foldOf, settings, check, own.stage(0.1, 1)));
            all.add(new Comparison.Scored(name, SpifaDic.of(fit), Elpd.waic(matrix), Elpd.loo(matrix), blocks));
        }
        Comparison.add(all, ids(fits.get(0)), "respondent", results);
        return fits.get(0).usedRows().length;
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
}
