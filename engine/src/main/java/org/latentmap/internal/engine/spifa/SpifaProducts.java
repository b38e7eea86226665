package org.latentmap.internal.engine.spifa;

import java.util.Arrays;
import java.util.List;
import org.latentmap.internal.fit.FitProducts;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.formats.Product;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Output.Format;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.style.FeatureStyle;
import org.latentmap.internal.style.Ramp;

/** The respondents' scores, which a fit to a survey gives beside the files of every family. */
public final class SpifaProducts {
    private static final Output SCORES = new Output("scores", Format.FEATURES, "Each respondent's factor scores");

    public static final List<Output> OUTPUTS =
            Lists.join(FitProducts.SAMPLED, List.of(SCORES, SCORES.style(), ValidationProducts.OUTPUT));

    /** The data files of the scores. */
    public static final List<String> FILES = SCORES.featureFiles();

    private SpifaProducts() {}

    public static void add(Fitted fitted, int threads, Results results, Monitor monitor) {

        SpifaContent saved = fitted.content(SpifaContent.class);
        saved.validation()
                .ifPresent(
                        found -> ValidationProducts.addTable(found, saved.fit().survey(), results));
        RowScores scores = new RowScores(saved, fitted.seed(), threads, monitor);
        Product.Features layer = new Product.Features(scores.toTable());
        results.file(SCORES.tableFile(), scores.toCsv());
        String first = saved.fit().model().factors().get(0).name();
        double largest = Arrays.stream(saved.fit().scores().mean()[0])
                .map(Math::abs)
                .max()
                .orElseThrow();
        FeatureStyle style = new FeatureStyle("Scores on " + first, first + "_mean", Ramp.diverging(largest), false);
        if (saved.respondents().locations() == null) {
            results.file(SCORES.layerFile(), layer);
        } else {
            results.layer(new Results.Layer(SCORES.layerFile(), style.title(), false), layer, style);
        }
        results.output(SCORES, layer, style);
    }
}
