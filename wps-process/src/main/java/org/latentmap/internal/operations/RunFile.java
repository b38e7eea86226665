package org.latentmap.internal.operations;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Product;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.catalogue.Version;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.fitting.ModelFile;
import org.latentmap.internal.fitting.SamplingInputs;
import org.latentmap.internal.fitting.SavedFit;
import org.latentmap.internal.mapping.GridPlan;
import org.latentmap.internal.spifa.SpifaFit;

/** run.json: what was done, for programs to read. */
final class RunFile {
    static final Output OUTPUT =
            new Output("run", Output.Format.JSON, "Settings, warnings and the convergence verdict");

    private RunFile() {}

    static void add(Arguments arguments, SavedFit saved, @Nullable GridPlan grid, Results results) {
        ObjectMapper mapper = new ObjectMapper();
        SpifaFit fit = saved.fit();
        Verdict verdict = saved.verdict();
        ObjectNode json = mapper.createObjectNode()
                .put("latentmap", Version.number())
                .put("command", arguments.operation().name())
                .put("converged", verdict.converged())
                .put("verdict", verdict.inWords());
        results.warnings().forEach(json.putArray("warnings")::add);
        json.put("rows_read", saved.respondents().size())
                .put("rows_used", fit.survey().households())
                .put("places", fit.places().size())
                .put("seed", saved.seed())
                .put("chains", fit.draws().chains())
                .put("warmup", fit.run().warmup())
                .put("draws", fit.draws().iterations())
                .put("threads", SamplingInputs.threads(arguments))
                .put("field", saved.isSpatial() ? saved.method().name().toLowerCase(Locale.ROOT) : null)
                .put("max_rhat", finite(verdict.worstRhat().rhat()))
                .put("min_ess", finite(verdict.worstEss().ess()))
                .put("divergences", fit.divergences())
                .put("timed_out", fit.run().timedOut())
                .put("warmup_cpu_seconds", fit.run().warmupCpuSeconds())
                .put("sampling_cpu_seconds", fit.run().samplingCpuSeconds());
        json.set("settings", mapper.valueToTree(arguments.settings()));
        json.set("model", ModelFile.toJson(fit.model()));
        if (grid != null) {
            json.putObject("grid")
                    .put("crs", grid.crs().code())
                    .put("left", grid.grid().left())
                    .put("top", grid.grid().top())
                    .put("cell", grid.grid().cell())
                    .put("columns", grid.grid().columns())
                    .put("rows", grid.grid().rows());
        }
        json.set("layers", mapper.valueToTree(results.layers()));
        results.document(OUTPUT, Product.Document.text(() -> json.toPrettyString() + "\n"));
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
