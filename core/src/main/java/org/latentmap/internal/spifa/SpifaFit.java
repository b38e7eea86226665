package org.latentmap.internal.spifa;

import java.util.List;
import org.latentmap.internal.diagnostics.Draws;
import org.latentmap.internal.model.ModelSpec;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.sampler.RunRecord;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.survey.Survey;

/**
 * A fitted model: all that summaries and predictions need.
 *
 * @param fields for each of the model's spatial factors, equally many draws from each chain, chain after chain
 */
public record SpifaFit(
        Survey survey,
        ModelSpec model,
        Places places,
        Draws draws,
        Scores scores,
        List<List<FieldDraw>> fields,
        RunRecord run,
        int divergences) {

    /** The same fit with about so many field draws at most, for work that grows with their number. */
    public SpifaFit thinned(int most) {
        int evenly = Math.max(1, most / draws.chains()) * draws.chains();
        List<List<FieldDraw>> fewer =
                fields.stream().map(field -> FieldDraw.thinned(field, evenly)).toList();
        return new SpifaFit(survey, model, places, draws, scores, fewer, run, divergences);
    }

    /** For the spatial factor with this index. */
    public double medianRangeMetres(int field) {
        double[] ranges =
                fields.get(field).stream().mapToDouble(FieldDraw::rangeMetres).toArray();
        return Vectors.quantile(Vectors.sorted(ranges), 0.5);
    }

    /** The sd of a factor's household noise on the reported scale, in a draw in which its field has this sd. */
    public double noiseSd(double fieldSd) {
        return model.standardize() ? Math.sqrt(Math.max(0, 1 - fieldSd * fieldSd)) : 1;
    }
}
