package org.latentmap.internal.engine.items;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentmap.api.Prediction;
import org.latentmap.internal.fit.Fitted;
import org.latentmap.internal.geo.Crs;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.items.Answers;
import org.latentmap.internal.items.ItemsFit;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.mapping.Decisions;
import org.latentmap.internal.mapping.HotspotRule;
import org.latentmap.internal.mapping.JointPosterior;
import org.latentmap.internal.mapping.MappedFit;
import org.latentmap.internal.mapping.PredictionPlan;
import org.latentmap.internal.mapping.Sites;
import org.latentmap.internal.mapping.SurfaceLook;
import org.latentmap.internal.prediction.Predictor;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.space.Places;

/** The difficulty of an items fit, as a quantity to map; with unordered answers, one for each category but the first. */
record DifficultyMap(Fitted saved, ItemsFit fit, Threshold threshold) implements MappedFit {
    static PredictionPlan plan(
            Prediction wanted, boolean usuallyFromSurvey, Locations sites, Job job, Results results) {
        if (sites.crs().equals(Crs.PLANE)
                && (wanted.extent().isPresent()
                        || wanted.mask().isPresent()
                        || wanted.at().isPresent()
                        || Decisions.areWanted(wanted))) {
            throw new BadInputException(
                    "The items have no place on the Earth, so --extent, --mask, --at, --areas and --excursion do not apply. Leave them out.");
        }
        return PredictionPlan.of(wanted, HotspotRule.of(wanted, usuallyFromSurvey), Sites.of(sites), job, results);
    }

    /** One for each of {@link ItemsFit#mappedSteps}. */
    static List<String> names(Answers answers) {
        return answers.ordered() || answers.steps() == 1
                ? List.of("difficulty")
                : answers.categories().stream()
                        .skip(1)
                        .map(category -> "difficulty_" + category)
                        .toList();
    }

    @Override
    public List<String> names() {
        return names(fit.layout().answers());
    }

    @Override
    public SurfaceLook look() {
        return new SurfaceLook(
                threshold,
                "the local difficulty",
                ItemsSections.scale(fit.layout().answers()),
                false);
    }

    @Override
    public Predictor predictor(int maxDraws) {
        return fit.difficulty(threshold, maxDraws);
    }

    /** The shorter of the field's two length scales. A CAR has none, and an embedding is not in metres. */
    @Override
    public Map<String, Double> rangesMetres() {
        ItemsDetails details = saved.content(ItemsContent.class).details();
        if (details.model().kernel() == null || details.crs() == null) {
            return Map.of();
        }
        return Map.of(
                "difficulty",
                Math.min(
                        saved.summary("length_scale[east]").median(),
                        saved.summary("length_scale[north]").median()));
    }

    @Override
    public Places places() {
        return Places.unordered(fit.layout().space().positions());
    }

    @Override
    public Optional<JointPosterior> joint(int maxDraws) {
        return Optional.of(new JointDifficulty(fit, maxDraws, saved.seed(), threshold));
    }
}
