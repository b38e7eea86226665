package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.decision.JointDraws;
import org.latentmap.internal.items.DifficultyKriger.Neighbourhood;
import org.latentmap.internal.numeric.Combination;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.Monitor;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.Position;

/**
 * Draws the field at some targets, given the items' spatial parts y, by conditioning by kriging (Matheron's rule). If f is
 * a draw of the field from its prior, and e one of the items' nuggets, then
 *
 * <pre>f(targets) + kriged(y - f(items) - e)</pre>
 *
 * is a draw of the field given y. Each draw has the covariance that the {@link DifficultyKriger} gives it, so
 * the draws agree with the map. Immutable and thread-safe.
 */
final class ConditionalSimulation {
    /** Draws are made in batches of so many values at most, which bounds the memory. */
    private static final int BATCH_VALUES = 16_000_000;

    /** Up to so many items, one factorisation for them all costs less than one for each block of targets. */
    private static final int MAX_WHOLE = 2000;

    /** With more items, a block has so many targets at most. */
    private static final int BLOCK_TARGETS = 16_384;

    /** The covariances of so many targets with so many items stay in the processor's cache while all draws use them. */
    private static final int TILE_TARGETS = 768;

    private static final int TILE_ITEMS = 8;

    private final DifficultyKriger kriger;
    private final int itemCount;
    private final int targetCount;

    /** Its points are the items, followed by the targets. */
    private final PriorSimulation prior;

    private final double[][] targetPoints;
    private final boolean fromAll;
    private final List<Neighbourhood> neighbourhoods;

    ConditionalSimulation(ItemSpace space, DifficultyKriger kriger, List<Position> targets) {
        this.kriger = kriger;
        itemCount = space.positions().size();
        targetCount = targets.size();
        List<double[]> points = Stream.concat(space.positions().stream(), targets.stream())
                .map(space.frame()::of)
                .toList();
        targetPoints = points.subList(itemCount, points.size()).toArray(double[][]::new);
        prior = new PriorSimulation(points, typicalAspect(kriger.groups()));
        int[] order = Vectors.order(targetCount, target -> prior.rank(itemCount + target));
        fromAll = itemCount <= MAX_WHOLE;
        List<Position> ordered = Arrays.stream(order).mapToObj(targets::get).toList();
        neighbourhoods = kriger.divide(ordered, fromAll ? TILE_TARGETS : BLOCK_TARGETS, fromAll).stream()
                .map(block -> new Neighbourhood(
                        Arrays.stream(block.targets()).map(rank -> order[rank]).toArray(), block.items()))
                .toList();
    }

    /** The geometric mean, over the draws, of the length scale east over that north. */
    private static double typicalAspect(Map<FieldCovariance, int[]> groups) {
        return Math.exp(groups.entrySet().stream()
                .flatMapToDouble(group -> Arrays.stream(group.getValue())
                        .mapToDouble(draw -> Math.log(
                                group.getKey().northWeight() / group.getKey().eastWeight())))
                .map(logRatio -> logRatio / 2)
                .average()
                .orElseThrow());
    }

    /**
     * Visits each draw once.
     *
     * @param values the items' spatial parts, by draw and then item
     * @param sdShare the sd of their field and nugget, over those of the kriger's covariances
     */
    void visit(
            double[][] values,
            double sdShare,
            long seed,
            Workers workers,
            Monitor monitor,
            JointDraws.Visitor visitor) {
        long[] seeds = new SplittableRandom(seed).longs(values.length).toArray();
        int batchSize = Math.max(1, BATCH_VALUES / (2 * itemCount + targetCount));
        int finished = 0;
        for (Map.Entry<FieldCovariance, int[]> group : kriger.groups().entrySet()) {
            int[] members = group.getValue();
            PriorSimulation.Weights weights =
                    prior.weights(group.getKey(), workers, progress(monitor, finished, values.length));
            for (int from = 0; from < members.length; from += batchSize) {
                int[] draws = Arrays.copyOfRange(members, from, Math.min(members.length, from + batchSize));
                Batch batch = new Batch(group.getKey(), draws.length);
                IntConsumer progress = progress(monitor, finished, values.length);
                workers.run(
                        draws.length,
                        d -> batch.drawPrior(
                                d, weights, values[draws[d]], sdShare, new SplittableRandom(seeds[draws[d]])),
                        progress);
                batch.addKriged(workers, progress);
                workers.run(draws.length, d -> visitor.visit(draws[d], batch.values(d)), progress);
                finished += draws.length;
            }
        }
    }

    private static IntConsumer progress(Monitor monitor, int finished, int draws) {
        return tasks -> monitor.progress(JointDraws.TASK, (double) finished / draws);
    }

    /**
     * The kriging of a batch's residuals from some items.
     *
     * @param weights by draw: the inverse of the items' covariance times their residuals
     */
    private record Solved(List<double[]> items, double[][] weights) {}

    /** Some draws that share a covariance. Tasks that run at once write to different entries. */
    private final class Batch {
        private final FieldCovariance covariance;

        /** By draw, then target. */
        private final float[][] fields;

        /** y - f(items) - e, by draw and then item. */
        private final double[][] residuals;

        Batch(FieldCovariance covariance, int draws) {
            this.covariance = covariance;
            fields = new float[draws][targetCount];
            residuals = new double[draws][itemCount];
        }

        void drawPrior(
                int draw, PriorSimulation.Weights weights, double[] values, double sdShare, RandomGenerator random) {
            double[] field = weights.draw(random);
            Vectors.scale(field, sdShare);
            double nuggetSd = sdShare * Math.sqrt(covariance.nuggetVariance());
            Arrays.setAll(residuals[draw], item -> values[item] - field[item] - nuggetSd * random.nextGaussian());
            Vectors.toFloats(field, itemCount, fields[draw], targetCount);
        }

        void addKriged(Workers workers, IntConsumer progress) {
            Optional<Solved> shared =
                    neighbourhoods.stream().filter(block -> fromAll).findFirst().map(block -> solve(block.items()));
            workers.run(
                    neighbourhoods.size(),
                    index -> {
                        Neighbourhood block = neighbourhoods.get(index);
                        addKriged(shared.orElseGet(() -> solve(block.items())), block.targets());
                    },
                    progress);
        }

        private Solved solve(int[] items) {
            List<double[]> points = kriger.points(items);
            DMatrixRMaj factor = covariance.factor(points);
            double[][] own = Arrays.stream(residuals)
                    .map(residual -> Vectors.select(residual, items))
                    .toArray(double[][]::new);
            return new Solved(points, Matrices.solvedEach(factor, own));
        }

        private void addKriged(Solved solved, int[] all) {
            for (int from = 0; from < all.length; from += TILE_TARGETS) {
                Workers.stopIfCancelled();
                int[] targets = Arrays.copyOfRange(all, from, Math.min(all.length, from + TILE_TARGETS));
                double[][] kriged = kriged(solved.items(), solved.weights(), targets);
                for (int draw = 0; draw < fields.length; draw++) {
                    for (int t = 0; t < targets.length; t++) {
                        fields[draw][targets[t]] += (float) kriged[draw][t];
                    }
                }
            }
        }

        /** By draw, then target: the sum over the items of their weights times their covariances with the target. */
        private double[][] kriged(List<double[]> items, double[][] weights, int[] targets) {
            double[][] points =
                    Arrays.stream(targets).mapToObj(t -> targetPoints[t]).toArray(double[][]::new);
            double[][] sums = new double[weights.length][points.length];
            double[][] covariances = new double[TILE_ITEMS][points.length];
            int[] tile = new int[TILE_ITEMS];
            int filled = 0;
            for (int item = 0; item < items.size(); item++) {
                covariance.between(items.get(item), points, covariances[filled]);
                // Some kernels are exactly 0 at a distance.
                if (Vectors.sum(covariances[filled]) > 0) {
                    tile[filled++] = item;
                }
                if (filled == TILE_ITEMS || item == items.size() - 1) {
                    int[] taken = Arrays.copyOf(tile, filled);
                    for (int draw = 0; draw < sums.length; draw++) {
                        Combination.add(sums[draw], Vectors.select(weights[draw], taken), covariances);
                    }
                    filled = 0;
                }
            }
            return sums;
        }

        double[] values(int draw) {
            double[] values = new double[targetCount];
            Vectors.toDoubles(fields[draw], values, 0, targetCount);
            return values;
        }
    }
}
