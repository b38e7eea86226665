package org.latentmap.internal.engine.spifa;

import java.util.EnumSet;
import java.util.Set;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.fit.MemoryEstimate;
import org.latentmap.internal.sampler.Monitored;
import org.latentmap.internal.spifa.Spifa;
import org.latentmap.internal.spifa.approximate.Problem;
import org.latentmap.internal.spifa.model.ModelSpec;
import org.latentmap.internal.spifa.model.SpatialField;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Survey;

/** Estimates the memory that a fit to a survey takes. */
public final class SpifaMemory {
    /** A field is factored at ranges 0.2 apart on the log scale, and the chains visit about this many. */
    private static final int RANGE_NODES = 40;

    private SpifaMemory() {}

    /** The approximate fits are those of the hold-out check and of the items' own fields. */
    public static MemoryEstimate of(
            Survey survey, ModelSpec model, FieldMethod method, int places, boolean approximateFits) {
        long households = survey.households();
        int items = survey.items().size();
        int factors = model.factors().size();
        int fields = model.fields().size();
        int clusters = survey.clusters().map(Clusters::count).orElse(0);
        long kept = Spifa.keptValues(places, fields, clusters, items, factors);
        long shared = MemoryEstimate.tableBytes(households, items + survey.designWidth());
        shared += approximateFits ? Problem.bytes(survey, factors, places) : 0;
        long perChain = households * (190L * factors + 8L * survey.designWidth() + 80);
        if (clusters > 0) {
            // The effects with their coordinates and moments, and the working arrays by household.
            perChain += 280L * clusters * factors + households * (8L * factors + 60);
            perChain += (long) Double.BYTES * clusters * survey.designWidth();
        }
        Set<Kernel> factored = EnumSet.noneOf(Kernel.class);
        for (SpatialField field : model.fields()) {
            Kernel kernel = field.spec().kernel();
            long weights =
                    (long) places * (method == FieldMethod.DENSE ? places / 2 : kernel == Kernel.EXPONENTIAL ? 16 : 41);
            int bytes = method == FieldMethod.DENSE ? Double.BYTES : Float.BYTES;
            shared += factored.add(kernel) ? (long) (bytes * weights * RANGE_NODES / kernel.nodeShare()) : 0;
            perChain += 2 * Float.BYTES * weights + 320L * places;
        }
        int parameters = survey.items().stream()
                        .mapToInt(item -> 1 + item.likelihood().ancillaryCount())
                        .sum()
                + model.factors().stream()
                        .mapToInt(factor ->
                                factor.items().size() + factors + survey.designWidth() + Math.min(1, clusters))
                        .sum();
        return new MemoryEstimate(
                shared,
                perChain,
                new MemoryEstimate.Kept(Spifa.keptDraws(kept), Float.BYTES * kept),
                parameters + Monitored.PER_KIND * (factors + fields));
    }
}
