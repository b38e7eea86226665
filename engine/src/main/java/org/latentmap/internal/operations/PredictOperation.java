package org.latentmap.internal.operations;

import java.util.List;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.engine.Families;
import org.latentmap.internal.engine.spifa.SpifaOperations;
import org.latentmap.internal.fit.Family;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.formats.Upload;
import org.latentmap.internal.page.FitPage;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Lists;
import org.latentmap.internal.run.Monitor;

/** Predict: the maps of a saved fit of any family. */
final class PredictOperation {
    private static final Input<Upload> SAVED_FIT = Input.document(
                    "fit", Input.Kind.FIT, "Saved fit", "The fit.lmfit of an earlier fit or map.")
            .at(Input.Level.OPERAND);

    static final Operation PREDICT = new Operation(
            "predict",
            "Predict from a saved fit",
            "Predicts the factors of a saved fit on a grid, at points or for areas, with no more sampling.",
            Lists.join(
                    List.of(SAVED_FIT),
                    PredictInputs.ALL,
                    List.of(
                            TableInputs.CRS,
                            TableInputs.X,
                            TableInputs.Y,
                            TableInputs.LAYER,
                            TableInputs.MISSING,
                            SamplingInputs.THREADS)),
            Lists.join(SpifaOperations.PREDICTED, FitPage.OUTPUTS),
            PredictOperation::run);

    private PredictOperation() {}

    private static void run(Arguments arguments, Results results, Monitor monitor) {
        monitor.progress("Reading the fit", 0);
        Upload file = arguments.get(SAVED_FIT);
        Fitted fit = Families.readFit(file);
        Family family = Families.named(fit.family());
        for (Input<?> input : PredictInputs.ALL) {
            if (arguments.isChanged(input)
                    && family.operations().stream()
                            .noneMatch(own -> own.inputs().contains(input))) {
                throw new BadInputException(
                        "--" + input.name() + " does not apply to a fit made by " + fit.family() + ". Leave it out.");
            }
        }
        family.predict(fit, file.name(), arguments, results, monitor);
    }
}
