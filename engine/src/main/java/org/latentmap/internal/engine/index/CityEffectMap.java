package org.latentmap.internal.engine.index;

import java.util.List;
import java.util.Optional;
import org.latentmap.api.Prediction;
import org.latentmap.internal.areas.Regions;
import org.latentmap.internal.fit.PredictionOption;
import org.latentmap.internal.index.IndexData;
import org.latentmap.internal.index.IndexFit;
import org.latentmap.internal.index.IndexModel;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.mapping.HotspotRule;
import org.latentmap.internal.mapping.MappedFit;
import org.latentmap.internal.mapping.PredictionPlan;
import org.latentmap.internal.mapping.Sites;
import org.latentmap.internal.mapping.SurfaceLook;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.space.Places;

/** The field of an index fit: the effect that a city would have at each place. */
record CityEffectMap(IndexFit fit, Regions tracts, SurfaceLook look) implements MappedFit {
    static final List<String> NAMES = List.of("city_effect");

    /** Empty for a model with no field. */
    static Optional<PredictionPlan> plan(
            Prediction wanted, IndexData data, IndexModel model, Regions tracts, Job job, Results results) {
        if (model.hasField(data)) {
            return Optional.of(
                    PredictionPlan.of(wanted, HotspotRule.fromZero(wanted), Sites.of(tracts.centres()), job, results));
        }
        if (PredictionOption.PLACING.stream().anyMatch(option -> option.isSetIn(wanted))) {
            throw new BadInputException(
                    "--cell, --extent, --mask and --at are for the map of the city effect, which needs --group and a spatial model. Leave them out.");
        }
        return Optional.empty();
    }

    @Override
    public List<String> names() {
        return NAMES;
    }

    @Override
    public Predictor predictor(int maxDraws) {
        return fit.cityEffect(look.threshold(), maxDraws);
    }

    @Override
    public Places places() {
        return Places.unordered(tracts.positions());
    }
}
