package org.latentmap.internal.geotools;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.engine.spifa.SpifaContent;
import org.latentmap.internal.fit.LoadedFit;
import org.latentmap.internal.geo.Extent;
import org.latentmap.internal.geo.View;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.operations.PredictInputs;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;

/**
 * Predicts from a stored fit, for a caller who may see its maps but not its respondents.
 *
 * <p>Only rasters come back; see {@link PublicResults}. Rasters can tell too much as well, because every surface has a
 * kink at each surveyed place, which small cells or a grid shifted step by step would find. So a survey's stored fit is
 * predicted only on cells that are whole multiples of the operator's size, with their edges on multiples of their own.
 */
final class StoredFitRun {
    private static final String CELL = "cell";

    /** These ask for values at places that the caller chooses, or for places that the survey's own determine. */
    private static final List<String> REFUSED = List.of("at", "areas", "population", "excursion", "next-sites");

    /** With no cell given, a grid has about this many a side, as it has for a fit that is sent. */
    private static final int DEFAULT_CELLS_PER_SIDE = 256;

    private StoredFitRun() {}

    /** The caller closes the result. */
    static Results run(
            Operation operation, LoadedFit stored, Map<String, Object> given, Caller caller, Monitor monitor) {
        Map<String, Object> values = new HashMap<>(given);
        values.put(operation.inputs().get(0).name(), stored.asUpload());
        Arguments arguments = new Arguments(operation, values, caller);
        requireOnlyRasters(
                arguments, ProcessInputs.mainOutput(operation, values).name());

        // The places of an index or items fit are areas and items, not people.
        double unit = HostProperties.storedCellMetres();
        String remark = "";
        if (unit > 0 && stored.fit().content() instanceof SpifaContent survey && survey.isSpatial()) {
            values.put(CELL, unit * Math.max(1, Math.ceil(wantedCell(arguments, survey) / unit - 1e-9)));
            arguments = new Arguments(
                    operation,
                    values,
                    caller.drawing(latticeView(arguments, survey).orElse(null)));
            remark = " Its cells are whole multiples of " + Words.distance(unit) + ".";
        }
        return PublicResults.of(operation, operation.run(arguments, monitor), remark);
    }

    private static void requireOnlyRasters(Arguments arguments, String mainOutput) {
        Optional<String> refused = arguments.operation().inputs().stream()
                .filter(input -> REFUSED.contains(input.name()) && arguments.has(input))
                .map(input -> "the input " + input.name())
                .findFirst()
                .or(() -> PublicResults.includes(arguments.operation(), mainOutput)
                        ? Optional.empty()
                        : Optional.of("the output " + mainOutput));
        if (refused.isPresent()) {
            throw new BadInputException(PublicResults.RULE + " For " + refused.get() + ", send the fit itself.");
        }
    }

    /** In metres. Zero leaves it to the window. */
    private static double wantedCell(Arguments arguments, SpifaContent survey) {
        if (arguments.settings().get(CELL) instanceof Double cell) {
            return cell;
        }
        return arguments.caller().view() != null || arguments.has(PredictInputs.EXTENT)
                ? 0
                : 2 * survey.fit().places().radiusMetres() / DEFAULT_CELLS_PER_SIDE;
    }

    /** An extent's grid would start at its own corner, so it is treated as a window. Other grids are aligned already. */
    private static Optional<View> latticeView(Arguments arguments, SpifaContent survey) {
        View view = arguments.caller().view();
        if (view != null) {
            return Optional.of(new View(view.window(), view.pixels(), true));
        }
        long pixels = arguments.settings().containsKey(CELL)
                ? Long.MAX_VALUE
                : (long) View.PIXELS_PER_CELL * DEFAULT_CELLS_PER_SIDE;
        return arguments
                .find(PredictInputs.EXTENT)
                .map(extent -> new Extent(
                        extent.envelope(),
                        requireNonNullElse(
                                extent.crs(),
                                requireNonNull(survey.respondents().locations()).crs())))
                .map(window -> new View(window, pixels, true));
    }
}
