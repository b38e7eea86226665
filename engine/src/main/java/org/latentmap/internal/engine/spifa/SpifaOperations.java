package org.latentmap.internal.engine.spifa;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.FitArchive;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.fitformat.SpifaManifest;
import org.latentmap.internal.mapping.GridProducts;
import org.latentmap.internal.mapping.PointProducts;
import org.latentmap.internal.mapping.Shown;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.report.MapView;
import org.latentmap.internal.results.Output;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;

/** Fit and map: spatial item factor analysis from a survey to its layers. */
public final class SpifaOperations implements Family {
    private static final List<Output> FITTED =
            Lists.join(SpifaProducts.OUTPUTS, List.of(GroupRuns.OUTPUT), FitPage.OUTPUTS);

    /** The outputs of prediction. Those of the other families are among them. */
    public static final List<Output> PREDICTED =
            Lists.join(GridProducts.OUTPUTS, DecisionProducts.OUTPUTS, List.of(PointProducts.PREDICTIONS));

    static final Operation MAP = new Operation(
            "map",
            "Map a survey",
            "Fits latent factors to a survey's answers, and maps them with their uncertainty, exceedance probabilities and hotspots.",
            Lists.join(FitInputs.ALL, PredictInputs.ALL),
            Lists.join(PREDICTED, FITTED),
            (arguments, results, monitor) -> fit(arguments, true, results, monitor));
    static final Operation FIT = new Operation(
            "fit",
            "Fit a survey",
            "Fits latent factors to a survey's answers, scores each respondent, and saves the fit to predict from.",
            FitInputs.ALL,
            FITTED,
            (arguments, results, monitor) -> fit(arguments, false, results, monitor));

    private static void fit(Arguments arguments, boolean withMaps, Results results, Monitor monitor) {
        FitPlan fit = FitPlan.of(arguments, withMaps, monitor.stage(0, 0.1));
        boolean spatial = fit.input().isSpatial();
        if (withMaps && !spatial) {
            if (arguments.caller().everyOutput()) {
                throw new BadInputException(
                        "No factor has a field, so there is nothing to map. Use Fit for the scores.");
            }
            results.warn("No factor has a field, so there are scores but no maps.");
        }
        PredictionPlan plan = withMaps && spatial
                ? PredictionPlan.of(arguments, fit.input().respondents(), false, results::warn)
                : null;
        Map<String, FitPlan> groups = Groups.of(arguments, fit, results::warn);
        announce(arguments, fit, plan, groups.keySet());
        fit.budget().require(groups.isEmpty() ? fit.memory() : fit.memory().withGroups(groups.size()));
        double split = groups.isEmpty() ? 1 : 0.5;
        Monitor whole = monitor.stage(fit.exploration().isPresent() ? 0.1 : 0, split);
        SavedFit saved = sample(fit, arguments, split, results, whole.stage(0, plan == null ? 1 : 0.8));
        Shown shown = show(saved, plan, results, whole.stage(0.8, 1));
        new GroupRuns(arguments, groups, saved, plan, results, monitor.stage(split, 1)).show(saved, shown);
        fit.exploration().ifPresent(found -> {
            shown.sections()
                    .addAll(ExplorationSections.of(found, saved.fit().survey().names()));
            ExploreOperation.addModel(found, fit.input().survey(), results);
        });
        SpifaPage.of(saved, plan, shown).addTo(results, saved, arguments);
    }

    private static void announce(Arguments arguments, FitPlan fit, @Nullable PredictionPlan plan, Set<String> groups) {
        List<String> ofEachFit = Lists.join(
                SpifaProducts.FILES,
                plan == null ? List.of() : plan.files(fit.model(), fit.input().survey()));
        arguments
                .caller()
                .announce(Lists.join(
                        ofEachFit,
                        GroupRuns.files(groups, ofEachFit),
                        fit.exploration().isPresent() ? List.of("model.json") : List.of()));
    }

    @Override
    public String name() {
        return SpifaFile.SPIFA;
    }

    @Override
    public List<Operation> operations() {
        return List.of(MAP, FIT, ExploreOperation.EXPLORE);
    }

    @Override
    public Fitted read(JsonNode manifest, FitArchive.In in) throws IOException {
        return SpifaFile.readEntries(new ObjectMapper().treeToValue(manifest, SpifaManifest.class), in);
    }

    @Override
    public void predict(Fitted fitted, String fileName, Arguments arguments, Results results, Monitor monitor) {
        SavedFit saved = (SavedFit) fitted;
        if (!saved.isSpatial()) {
            throw new BadInputException("No factor in " + fileName
                    + " has a field, so there is nothing to predict. Fit again with coordinates and a field.");
        }
        PredictionPlan plan = PredictionPlan.of(arguments, saved.respondents(), true, results::warn);
        arguments.caller().announce(plan.files(saved.fit().model(), saved.fit().survey()));
        SpifaPage.of(saved, plan, show(saved, plan, results, monitor)).addTo(results, saved, arguments);
    }

    static SavedFit sample(FitPlan plan, Arguments arguments, double share, Results results, Monitor monitor) {
        SavedFit saved = plan.sample(arguments, share, monitor.stage(0, 0.97));
        SpifaProducts.add(saved, SamplingInputs.threads(arguments), results, monitor.stage(0.97, 1));
        results.note(saved.respondents().itemTypes());
        return saved;
    }

    static Shown show(SavedFit saved, @Nullable PredictionPlan plan, Results results, Monitor monitor) {
        saved.tell(results);
        if (saved.isSpatial() && (plan == null || !plan.threshold().fromSurvey())) {
            FactorAverages.warnIfFar(saved.fit(), results::warn);
        }
        return plan == null ? new Shown(new MapView.Drawing(), new ArrayList<>()) : plan.run(saved, results, monitor);
    }
}
