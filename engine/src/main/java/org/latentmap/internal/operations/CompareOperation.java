package org.latentmap.internal.operations;

import java.util.List;
import org.latentmap.api.Comparison;
import org.latentmap.api.Latentmap;
import org.latentmap.api.Result;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.compare.FitComparison;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.inputs.Loaded;
import org.latentmap.internal.limits.Limits;

/** Compare: which of several fits to the same data predicts best. */
final class CompareOperation {
    private static final Input<List<Upload>> FITS = Input.document(
                    "fit", Input.Kind.FIT, "Saved fits", "Fits of different models of one family to the same data.")
            .at(Input.Level.OPERAND)
            .repeated();
    private static final Input<Long> FOLDS = Input.integer(
            Limits.FOLDS,
            "Cross-validation folds",
            "Also fits each model this many times, with spatial blocks left out. For fits made by fit or map only.");
    private static final Input<Boolean> MATRIX = Input.flag(
                    "log-likelihood",
                    "Write the log likelihoods",
                    "Adds log_likelihood_N.csv for the Nth fit, with a row per draw, as R's loo takes it.")
            .advanced();

    static final Operation COMPARE = new Operation(
            "compare",
            "Compare fits",
            "Compares fits by DIC, WAIC and leave-one-out prediction, and if asked by spatial block cross-validation.",
            List.of(FITS, FOLDS, MATRIX, SamplingInputs.SEED, SamplingInputs.MAX_TIME, SamplingInputs.THREADS),
            FitComparison.OUTPUTS,
            ApiCall.body(CompareOperation::run));

    private CompareOperation() {}

    private static Result run(Arguments arguments, Latentmap engine) {
        Comparison comparison = Comparison.defaults().withLogLikelihoods(arguments.get(MATRIX));
        return engine.compare(
                arguments.get(FITS).stream()
                        .map(file -> engine.read(Loaded.of(file)))
                        .toList(),
                arguments
                        .find(FOLDS)
                        .map(count -> comparison.withFolds(count.intValue(), SamplingInputs.sampling(arguments)))
                        .orElse(comparison));
    }
}
