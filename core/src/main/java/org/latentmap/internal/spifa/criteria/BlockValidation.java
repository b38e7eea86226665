package org.latentmap.internal.spifa.criteria;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentmap.internal.criteria.Elpd;
import org.latentmap.internal.diagnostics.Verdict;
import org.latentmap.internal.field.FieldMethod;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.sampler.SamplerSettings;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.spifa.Spifa;
import org.latentmap.internal.spifa.SpifaFit;
import org.latentmap.internal.survey.Clusters;

/** Spatial block cross-validation: each fold's blocks are left out together, and predicted from a fit to the rest. */
public final class BlockValidation {
    private static final int BLOCKS_PER_FOLD = 4;
    private static final int DRAWS = 400;

    private BlockValidation() {}

    /** A block is what lies nearest to one of the first places in max-min order. The blocks go to the folds in turn. */
    public static int[] folds(List<Position> positions, int folds) {
        Places places = Places.distinct(positions);
        if (places.size() < BLOCKS_PER_FOLD * folds) {
            throw new BadInputException(
                    folds + " folds need " + BLOCKS_PER_FOLD * folds + " distinct places, and the survey has "
                            + places.size() + ", if the places of one cluster count as one. Ask for fewer.");
        }
        return positions.stream()
                .mapToInt(position -> places.nearest(position, 1, BLOCKS_PER_FOLD * folds)[0] % folds)
                .toArray();
    }

    /**
     * Moves the households of each cluster to one position, that of its member nearest their centre, so that any split by
     * position keeps clusters whole. Clusters of different clusterings that share a household move together.
     */
    public static List<Position> wholeClusters(List<Position> positions, List<Clusters> clusterings) {
        // A union-find forest, in which each household is joined to the first of its cluster.
        int[] parents = IntStream.range(0, positions.size()).toArray();
        for (Clusters clusters : clusterings) {
            Map<Integer, Integer> firsts = new HashMap<>();
            for (int i = 0; i < parents.length; i++) {
                Integer first = firsts.putIfAbsent(clusters.indices()[i], i);
                if (first != null) {
                    int own = root(parents, i);
                    parents[own] = root(parents, first);
                }
            }
        }
        Map<Integer, Position> middles = IntStream.range(0, parents.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> root(parents, i),
                        Collectors.mapping(
                                positions::get,
                                Collectors.collectingAndThen(Collectors.toList(), BlockValidation::middle))));
        return IntStream.range(0, parents.length)
                .mapToObj(i -> requireNonNull(middles.get(root(parents, i))))
                .toList();
    }

    private static int root(int[] parents, int household) {
        int at = household;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    private static Position middle(List<Position> members) {
        return Collections.min(members, Comparator.comparingDouble(Position.centroid(members)::metresTo));
    }

    /** Asks for each fold's settings as its turn comes, and tells {@code verdicts} how each refit went. */
    public static Elpd of(
            SpifaFit fit,
            int[] foldOf,
            IntFunction<SamplerSettings> settings,
            Consumer<Verdict> verdicts,
            Monitor monitor) {
        int folds = Arrays.stream(foldOf).max().orElseThrow() + 1;
        double[] pointwise = new double[foldOf.length];
        for (int index = 0; index < folds; index++) {
            int fold = index;
            int[] held = IntStream.range(0, foldOf.length)
                    .filter(i -> foldOf[i] == fold)
                    .toArray();
            int[] rest = IntStream.range(0, foldOf.length)
                    .filter(i -> foldOf[i] != fold)
                    .toArray();
            SpifaFit refit = Spifa.fit(
                    fit.survey().select(rest),
                    fit.model(),
                    FieldMethod.AUTO,
                    settings.apply(fold),
                    (task, done) -> monitor.progress("Fold " + (fold + 1) + ": " + task, (fold + done) / folds));
            verdicts.accept(refit.verdict(refit.draws().summarise()));
            double[] scores =
                    Pointwise.predictive(refit.thinned(DRAWS), fit.survey().select(held));
            IntStream.range(0, held.length).forEach(i -> pointwise[held[i]] = scores[i]);
        }
        return new Elpd(pointwise, Double.NaN, new double[0]);
    }
}
