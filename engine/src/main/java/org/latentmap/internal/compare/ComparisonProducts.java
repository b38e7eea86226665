package org.latentmap.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latentmap.api.Warning;
import org.latentmap.internal.criteria.Dic;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.fit.Scorer;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.page.ReportFile;
import org.latentmap.internal.report.Report;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;

/** The tables and the report that set fits side by side. */
final class ComparisonProducts {
    private static final Output TABLE =
            new Output("comparison", Output.Format.CSV, "DIC, WAIC and PSIS-LOO of each fit");
    private static final Output POINTWISE =
            new Output("pointwise", Output.Format.CSV, "The elpd and Pareto k of each left-out unit under each fit");

    static final List<Output> OUTPUTS = List.of(TABLE, POINTWISE);

    private static final double RELIABLE_K = 0.7;

    record Scored(String name, Dic dic, Elpd waic, Elpd loo, Optional<Elpd> blocks) {
        long unreliable() {
            return Arrays.stream(loo.paretoK()).filter(k -> k > RELIABLE_K).count();
        }
    }

    private ComparisonProducts() {}

    static void add(List<Scored> all, List<String> ids, Scorer.Wording wording, Results results) {
        String noun = wording.unit();
        all.stream()
                .filter(scored -> scored.unreliable() > 0)
                .forEach(scored -> results.warn(
                        Warning.Kind.COMPARISON,
                        "For " + scored.name() + ", leave-one-out is unreliable in "
                                + Words.count(scored.unreliable(), "row")
                                + " of pointwise.csv (Pareto k above 0.7). " + wording.unreliable()));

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
                        .map(each -> Lists.join(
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
        String verdict = best.name() + " predicts a left-out " + noun + " best"
                + (close.isEmpty()
                        ? "."
                        : ", but is within two standard errors of " + Words.some(close)
                                + ", so the data do not decide between them.");
        List<Section> sections = new ArrayList<>(List.of(
                Section.of(
                                "loo",
                                "Leave-one-out and WAIC",
                                "elpd is how well a model predicts each " + noun
                                        + " when that is left out; higher is better. " + wording.leftOut()
                                        + " ± is one standard error. Shaded models are clearly worse than the best.")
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
                Section.of("dic", "DIC", wording.dic() + " Lower is better. It has no standard error.")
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
