package org.latentmap.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.formats.Product.Document;
import org.latentmap.internal.results.CsvFile;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Output.Format;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;

/** The files that a fit of any family gives. */
public final class FitProducts {
    private static final Output FIT = new Output("fit", Format.FIT, "The saved fit, to predict from later");
    private static final Output SUMMARY = new Output("summary", Format.CSV, "Posterior summary of the parameters");
    private static final Output DRAWS = new Output("draws", Format.CSV, "Posterior draws of the parameters");

    /** Those of every model family. */
    public static final List<Output> SAMPLED = List.of(FIT, SUMMARY, DRAWS);

    /** The files of {@link #SAMPLED}. */
    public static final List<String> SAMPLED_FILES =
            SAMPLED.stream().map(Output::file).toList();

    private static final List<String> SUMMARY_HEADER =
            List.of("variable", "mean", "sd", "q2.5", "median", "q97.5", "rhat", "ess_bulk", "ess_tail");

    private FitProducts() {}

    /** The saved fit. */
    public static Document document(Fitted fit) {
        return new Document(out -> FitFile.write(fit, out));
    }

    public static void add(Fitted saved, Results results) {
        results.document(FIT, document(saved));
        Optional<Draws> further = saved.content().unsampledDraws();
        List<Summary> summaries =
                Lists.join(saved.summaries(), further.map(Draws::summarise).orElse(List.of()));
        results.document(
                SUMMARY, CsvFile.of(SUMMARY_HEADER, () -> summaries.stream().map(FitProducts::row)));
        Draws draws = further.map(saved.draws()::and).orElse(saved.draws());
        results.document(
                DRAWS,
                CsvFile.of(
                        Lists.join(List.of(".chain", ".iteration"), draws.variables()),
                        () -> IntStream.range(0, draws.chains() * draws.iterations())
                                .mapToObj(draw -> row(draws, draw / draws.iterations(), draw % draws.iterations()))));
    }

    private static List<String> row(Summary summary) {
        Stream<String> numbers = DoubleStream.of(
                        summary.mean(),
                        summary.sd(),
                        summary.lower(),
                        summary.median(),
                        summary.upper(),
                        summary.rhat(),
                        summary.essBulk(),
                        summary.essTail())
                .mapToObj(value -> cell(value, 7));
        return Stream.concat(Stream.of(summary.variable()), numbers).toList();
    }

    private static List<Object> row(Draws draws, int chain, int iteration) {
        List<Object> cells = new ArrayList<>(List.of(chain + 1, iteration + 1));
        for (double[][] variable : draws.values()) {
            cells.add(cell(variable[chain][iteration], 10));
        }
        return cells;
    }

    private static String cell(double value, int digits) {
        return Double.isFinite(value) ? Words.digits(value, digits) : "NA";
    }
}
