package org.latentmap.internal.operations;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.catalogue.Output;
import org.latentmap.internal.catalogue.Results;
import org.latentmap.internal.catalogue.Upload;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.fitting.FitFile;
import org.latentmap.internal.fitting.FitInputs;
import org.latentmap.internal.fitting.FitPlan;
import org.latentmap.internal.fitting.FitProducts;
import org.latentmap.internal.fitting.SamplingInputs;
import org.latentmap.internal.fitting.SavedFit;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.mapping.GridProducts;
import org.latentmap.internal.mapping.PointProducts;
import org.latentmap.internal.mapping.PredictInputs;
import org.latentmap.internal.mapping.PredictionPlan;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;

/** Fit, predict and map: spatial item factor analysis from a survey to its layers. */
final class SpifaOperations {
    static final Input<Upload> SAVED_FIT = Input.document(
                    "fit", Input.Kind.FIT, "Saved fit", "The fit.lmfit of an earlier fit or map.")
            .at(Input.Level.OPERAND);

    private static final List<Output> RECORDS = List.of(ReportFile.OUTPUT, RunFile.OUTPUT);
    private static final List<Output> PREDICTIONS =
            Operation.join(GridProducts.OUTPUTS, List.of(PointProducts.PREDICTIONS));

    static final Operation MAP = new Operation(
            "map",
            "Map a survey",
            "Fits latent factors to yes/no answers, and maps them with their uncertainty, exceedance probabilities and"
                    + " hotspots.",
            Operation.join(FitInputs.ALL, PredictInputs.ALL),
            Operation.join(PREDICTIONS, FitProducts.OUTPUTS, RECORDS),
            SpifaOperations::map);
    static final Operation FIT = new Operation(
            "fit",
            "Fit a survey",
            "Fits latent factors to yes/no answers, scores each respondent, and saves the fit to predict from.",
            FitInputs.ALL,
            Operation.join(FitProducts.OUTPUTS, RECORDS),
            SpifaOperations::fit);
    static final Operation PREDICT = new Operation(
            "predict",
            "Predict from a saved fit",
            "Predicts the factors of a saved fit on a grid or at points, with no more sampling.",
            Operation.join(
                    List.of(SAVED_FIT),
                    PredictInputs.ALL,
                    List.of(FitInputs.CRS, FitInputs.X, FitInputs.Y, FitInputs.LAYER, SamplingInputs.THREADS)),
            Operation.join(PREDICTIONS, RECORDS),
            SpifaOperations::predict);

    private SpifaOperations() {}

    private static void fit(Arguments arguments, Results results, Monitor monitor) {
        SavedFit saved = sample(FitPlan.of(arguments), arguments, results, monitor);
        finish(arguments, saved, null, results, monitor);
    }

    private static void map(Arguments arguments, Results results, Monitor monitor) {
        FitPlan fit = FitPlan.of(arguments);
        PredictionPlan plan = null;
        if (!fit.model().spatialFactors().isEmpty()) {
            Locations survey = requireNonNull(fit.respondents().locations());
            plan = PredictionPlan.of(arguments, survey, fit.respondents().used(true), true, false, results);
        } else if (arguments.caller().everyOutput()) {
            throw new BadInputException("No factor has a field, so there is nothing to map. Use Fit for the scores.");
        } else {
            results.warn("No factor has a field, so there are scores but no maps.");
        }
        SavedFit saved = sample(fit, arguments, results, monitor.stage(0, 0.8));
        finish(arguments, saved, plan, results, monitor.stage(0.8, 1));
    }

    private static void predict(Arguments arguments, Results results, Monitor monitor) {
        monitor.progress("Reading the fit", 0);
        Upload file = arguments.get(SAVED_FIT);
        SavedFit saved = FitFile.read(file);
        if (!saved.isSpatial()) {
            throw new BadInputException("No factor in " + file.name() + " has a field, so there is nothing to predict."
                    + " Fit again without \"field\": null.");
        }
        boolean withGrid = arguments.caller().everyOutput() || PredictInputs.asksForGrid(arguments);
        Locations survey = requireNonNull(saved.respondents().locations());
        PredictionPlan plan = PredictionPlan.of(arguments, survey, saved.usedRows(), withGrid, true, results);
        finish(arguments, saved, plan, results, monitor);
    }

    private static SavedFit sample(FitPlan plan, Arguments arguments, Results results, Monitor monitor) {
        SavedFit saved = plan.sample(monitor.stage(0, 0.97));
        FitProducts.add(saved, SamplingInputs.threads(arguments), results, monitor.stage(0.97, 1));
        return saved;
    }

    private static void finish(
            Arguments arguments, SavedFit saved, @Nullable PredictionPlan plan, Results results, Monitor monitor) {
        Verdict verdict = saved.verdict();
        if (verdict.converged()) {
            results.note(verdict.inWords());
        } else {
            results.warn(verdict.inWords());
        }
        saved.warnings().forEach(results::warn);
        PredictionPlan.Maps maps = plan == null ? PredictionPlan.Maps.NONE : plan.run(saved, results, monitor);
        ReportFile.add(saved, plan, maps, results);
        RunFile.add(arguments, saved, plan == null ? null : plan.grid(), results);
    }
}
