package org.latentmap.internal.fit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.diagnostics.Summary;
import org.latentmap.internal.formats.Product.Document;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Output.Format;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.text.Csv;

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
        results.document(
                SUMMARY,
                new Document(out -> Csv.write(
                        out, SUMMARY_HEADER, saved.summaries().stream().map(FitProducts::row))));
        results.document(DRAWS, new Document(out -> writeDraws(saved.draws(), out)));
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
                .mapToObj(value -> Double.isFinite(value) ? Words.digits(value, 7) : "NA");
        return Stream.concat(Stream.of(summary.variable()), numbers).toList();
    }

    private static void writeDraws(Draws draws, OutputStream out) throws IOException {
        Csv.write(out, Lists.join(List.of(".chain", ".iteration"), draws.variables()), Stream.of());
        for (int chain = 0; chain < draws.chains(); chain++) {
            for (int iteration = 0; iteration < draws.iterations(); iteration++) {
                StringBuilder line =
                        new StringBuilder().append(chain + 1).append(',').append(iteration + 1);
                for (double[][] variable : draws.values()) {
                    double value = variable[chain][iteration];
                    line.append(',').append(Double.isFinite(value) ? Words.digits(value, 10) : "NA");
                }
                out.write(line.append('\n').toString().getBytes(US_ASCII));
            }
        }
    }
}
