package org.latentmap.internal.engine.spifa;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.latentmap.api.Comparison;
import org.latentmap.api.Warning;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.fit.NamedFit;
import org.latentmap.internal.fit.SamplingBudget;
import org.latentmap.internal.fit.Scorer;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.job.Job;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.results.Results;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.spifa.criteria.BlockValidation;
import org.latentmap.internal.spifa.criteria.Pointwise;
import org.latentmap.internal.spifa.criteria.SpifaDic;
import org.latentmap.internal.survey.Clusters;
import org.latentmap.internal.survey.Survey;

/** Scores fits to one survey by how well they predict a respondent that is left out, and if asked a block of ground. */
final class SpifaScorer implements Scorer {
    /** Draws times households, which bounds the time and the memory. */
    private static final int VALUES = 1_500_000;

    private static final int MIN_DRAWS = 200;
    private static final int MAX_DRAWS = 2000;

    private final List<String> names;
    private final List<SpifaContent> fits;
    private final int foldCount;
    private final SamplingBudget budget;
    private final Job job;
    private final Results results;

    /** Each used row's fold, if there is to be cross-validation. */
    private final Optional<int[]> folds;

    SpifaScorer(List<NamedFit> named, Comparison comparison, Job job, Results results) {
        this.job = job;
        this.results = results;
        names = named.stream().map(NamedFit::shortName).toList();
        fits = named.stream()
                .map(fit -> fit.fitted().content(SpifaContent.class))
                .toList();
        for (int index = 1; index < fits.size(); index++) {
            requireSameData(fits.get(0), fits.get(index), names.get(0) + " and " + names.get(index));
        }
        budget = SamplingBudget.of(comparison.sampling(), job);
        foldCount = comparison.folds().orElse(0);
        folds = foldCount == 0
                ? Optional.empty()
                : Optional.of(BlockValidation.folds(
                        BlockValidation.wholeClusters(positions(fits), clusterings(fits)), foldCount));
    }

    @Override
    public Wording wording() {
        return new Wording(
                "respondent",
                "All of a respondent's answers are left out together."
                        + (clusterings(fits).isEmpty()
                                ? ""
                                : " The rest of its cluster stays in; only cross-validation by blocks leaves whole clusters out."),
                "As in the SPIFA paper, with each person's scores counted as parameters.",
                "If that is more than a few, use cross-validation.");
    }

    @Override
    public List<String> ids() {
        return ids(fits.get(0));
    }

    @Override
    public Score score(int index, Monitor monitor) {
        SpifaFit fit = fits.get(index).fit();
        double[][] matrix = Pointwise.of(
                fit.thinned(Math.max(
                        MIN_DRAWS, Math.min(MAX_DRAWS, VALUES / fit.survey().households()))),
                job.threads(),
                monitor.stage(0, folds.isEmpty() ? 1 : 0.1));
        Optional<Elpd> blocks = folds.map(foldOf -> crossValidate(index, foldOf, monitor.stage(0.1, 1)));
        return new Score(
                SpifaDic.of(fit),
                Elpd.waic(matrix),
                Elpd.loo(matrix),
                blocks,
                () -> Arrays.stream(Matrices.transposed(matrix)));
    }

    private Elpd crossValidate(int index, int[] foldOf, Monitor monitor) {
        SpifaFit fit = fits.get(index).fit();
        budget.require(SpifaMemory.of(
                fit.survey(),
                fit.model(),
                fits.get(index).method(),
                fit.places().size(),
                false));
        Consumer<Verdict> check = verdict -> {
            if (!verdict.converged()) {
                results.warn(
                        Warning.Kind.NOT_CONVERGED,
                        "A cross-validation fit of " + names.get(index) + " did not converge. Raise --max-time.");
            }
        };
        // Each fold of each fit that is still to come gets an equal share of the time that is left.
        IntFunction<SamplerSettings> settings = fold -> budget.take(1.0 / ((fits.size() - index) * foldCount - fold));
        return BlockValidation.of(fit, foldOf, settings, check, monitor);
    }

    private static void requireSameData(SpifaContent first, SpifaContent second, String both) {
        Survey one = first.fit().survey();
        Survey other = second.fit().survey();
        String remedy =
                ", so their criteria cannot be compared. Fit each model to the same file and items, and remove rows that have no coordinates.";
        if (!Set.copyOf(one.names()).equals(Set.copyOf(other.names()))
                || !ids(first).equals(ids(second))) {
            throw new BadInputException(both + " have different items or rows" + remedy);
        }
        for (int j = 0; j < one.items().size(); j++) {
            String name = one.names().get(j);
            if (!one.hasSameAnswers(j, other, other.names().indexOf(name))) {
                throw new BadInputException(
                        both + " differ in the answers to " + Words.quote(name) + ", or in its type" + remedy);
            }
        }
    }

    private static List<Position> positions(List<SpifaContent> fits) {
        for (SpifaContent fit : fits) {
            Locations locations = fit.respondents().locations();
            if (locations != null && Arrays.stream(fit.usedRows()).allMatch(locations::has)) {
                return locations.positions(fit.usedRows());
            }
        }
        throw new BadInputException(
                "Spatial blocks need coordinates for every row, and these fits lack them. Leave out --folds.");
    }

    /** All fits get the same folds, so those must keep the clusters of every fit whole. */
    private static List<Clusters> clusterings(List<SpifaContent> fits) {
        return fits.stream()
                .flatMap(each -> each.fit().survey().clusters().stream())
                .toList();
    }

    private static List<String> ids(SpifaContent fit) {
        return Arrays.stream(fit.usedRows())
                .mapToObj(fit.respondents().ids()::get)
                .toList();
    }
}
