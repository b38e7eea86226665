package org.latentmap.internal.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latentmap.api.Comparison;
import org.latentmap.api.Warning;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.NamedFit;
import org.latentmap.internal.fit.Scorer;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.page.RunFile;
import org.latentmap.internal.results.CsvFile;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;

/** Has a family score its fits, and adds the tables, the report and run.json of their comparison. */
public final class FitComparison {
    public static final List<Output> OUTPUTS = Lists.join(ComparisonProducts.OUTPUTS, FitPage.OUTPUTS);

    private FitComparison() {}

    public static void add(
            Family family, List<NamedFit> fits, Comparison options, Job job, Results results, Monitor monitor) {
        fits.stream()
                .filter(fit -> !fit.converged())
                .forEach(fit -> results.warn(
                        Warning.Kind.NOT_CONVERGED,
                        fit.shortName() + " did not converge, so its figures cannot be trusted."));
        Scorer scorer = family.scorer(fits, options, job, results);
        List<String> ids = scorer.ids();
        List<ComparisonProducts.Scored> all = new ArrayList<>();
        for (NamedFit fit : fits) {
            int index = all.size();
            Scorer.Score score =
                    scorer.score(index, monitor.stage((double) index / fits.size(), (index + 1.0) / fits.size()));
            all.add(new ComparisonProducts.Scored(
                    fit.shortName(), score.dic(), score.waic(), score.loo(), score.blocks()));
            if (options.logLikelihoods()) {
                results.file(
                        "log_likelihood_" + (index + 1) + ".csv",
                        CsvFile.of(
                                ids,
                                () -> score.logLikelihoods()
                                        .get()
                                        .map(draw -> Arrays.stream(draw).boxed().toList())));
            }
        }
        ComparisonProducts.add(all, ids, scorer.wording(), results);
        RunFile.add(
                job,
                results,
                json -> json.put("rows_used", ids.size())
                        .put("converged", fits.stream().allMatch(NamedFit::converged)));
    }
}
