package org.latentmap.internal.field;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.numeric.LogProduct;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.simd.Lanes;
import org.latentmap.internal.simd.Sweep;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/**
 * A field by Vecchia's (1988) approximation, whose cost is linear in the number of places. Place i is conditioned on
 * only a few earlier places N(i), and not on all of them:
 *
 * <pre>value[i] = b' value[N(i)] + s white[i]</pre>
 *
 * <p>Here b holds the weights for kriging place i from N(i), and s is the kriging sd.
 */
final class VecchiaField implements Field {
    // The sizes of N(i). docs/validation.md gives the error that they leave.
    private static final int NEIGHBOURS = 15;
    /**
     * Kernels other than the exponential need more, because with them far places still matter once the near ones are
     * known.
     */
    private static final int MORE_NEIGHBOURS = 40;

    /** A {@link ConditioningSet} picks the neighbours from this many times as many of the nearest earlier places. */
    private static final int POOL_PER_NEIGHBOUR = 4;

    /** The distance between the {@link RangeNodes}, in the log range. */
    private static final double NODE_SPACING = 0.2;

    /**
     * A smaller weight is set to 0. It has no effect, and some processors are slow on floats that are close to
     * underflow.
     */
    private static final double NEGLIGIBLE = 1e-12;

    private final int count;

    /**
     * How many entries a place has in a node: its weights b, and then s. The first places have too few predecessors, so
     * their weights are padded with zeros.
     */
    private final int stride;

    private final Places places;
    private final Kernel kernel;
    private final int size;
    private final int[] neighbours;
    private final RangeNodes nodes;

    VecchiaField(Places places, Kernel kernel) {
        this.places = places;
        this.kernel = kernel;
        size = places.size();
        count = kernel == Kernel.EXPONENTIAL ? NEIGHBOURS : MORE_NEIGHBOURS;
        stride = count + 1;
        neighbours = new int[size * stride];
        // This runs on all cores. Each place's choice is independent of the others', so the result does not depend on
        // how many there are.
        Thread caller = Thread.currentThread();
        IntStream.range(1, size).parallel().filter(i -> !caller.isInterrupted()).forEach(this::chooseNeighbours);
        Workers.stopIfCancelled();
        nodes = new RangeNodes(NODE_SPACING * kernel.nodeShare(), this::factor);
    }

    private void chooseNeighbours(int i) {
        Position place = places.get(i);
        int[] pool = places.nearest(place, POOL_PER_NEIGHBOUR * count, i);
        // The same neighbours serve at every range. They are chosen for a range of half the pool's radius, since the
        // choice matters most at ranges like the distances within the pool.
        double range = place.metresTo(places.get(pool[pool.length - 1])) / 2;
        int[] chosen = ConditioningSet.choose(places, Kernel.EXPONENTIAL, range, List.of(place), pool, 0, count);
        System.arraycopy(chosen, 0, neighbours, i * stride, chosen.length);
    }

    private float[] factor(double rangeMetres) {
        float[] entries = new float[size * stride];
        for (int i = 0; i < size; i++) {
            if (i % 1024 == 0) {
                Workers.stopIfCancelled();
            }
            int own = Math.min(i, count);
            int[] chosen = Arrays.copyOfRange(neighbours, i * stride, i * stride + own + 1);
            chosen[own] = i;
            double[] weights = kernel.weightsAndSd(places, chosen, rangeMetres);
            for (int j = 0; j < own; j++) {
                entries[i * stride + j] = Math.abs(weights[j]) < NEGLIGIBLE ? 0 : (float) weights[j];
            }
            entries[i * stride + count] = (float) weights[own];
        }
        return entries;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Transform newTransform() {
        return new VecchiaTransform();
    }

    @Override
    public FieldBundle newBundle(int members, Lanes lanes) {
        return new VecchiaBundle(nodes, members, new Sweep(members, count, neighbours), lanes);
    }

    private final class VecchiaTransform implements Transform {
        /** How each value would change from the node below to the node above, its neighbours held fixed. */
        private final double[] change = new double[size];

        private RangeNodes.Bracket bracket = RangeNodes.Bracket.NONE;

        @Override
        public void moveTo(double logRange) {
            bracket = nodes.around(logRange);
        }

        @Override
        public void colour(double[] white, double[] values) {
            float[] below = bracket.below();
            float[] above = bracket.above();
            double weight = bracket.weight();
            // The padded neighbours are place 0 with weight 0. A value left there by an earlier call might be
            // infinite or NaN, and 0 times that is NaN.
            values[0] = 0;
            for (int i = 0; i < size; i++) {
                int start = i * stride;
                double low = below[start + count] * white[i];
                double high = above[start + count] * white[i];
                for (int j = 0; j < count; j++) {
                    double value = values[neighbours[start + j]];
                    low += below[start + j] * value;
                    high += above[start + j] * value;
                }
                change[i] = high - low;
                values[i] = low + weight * (high - low);
            }
        }

        @Override
        public double pullBack(double[] valueGradient, double[] whiteGradient) {
            float[] below = bracket.below();
            float[] above = bracket.above();
            double weight = bracket.weight();
            double slope = 0;
            for (int i = size - 1; i >= 0; i--) {
                int start = i * stride;
                double total = valueGradient[i];
                double high = weight * total;
                double low = total - high;
                slope += total * change[i];
                whiteGradient[i] = low * below[start + count] + high * above[start + count];
                for (int j = 0; j < count; j++) {
                    valueGradient[neighbours[start + j]] += low * below[start + j] + high * above[start + j];
                }
            }
            return slope / nodes.spacing();
        }

        @Override
        public void whiten(double[] values, double[] white, int first) {
            float[] below = bracket.below();
            float[] above = bracket.above();
            for (int i = 0; i < first; i++) {
                int start = i * stride;
                double low = 0;
                double high = 0;
                for (int j = 0; j < count; j++) {
                    double value = values[neighbours[start + j]];
                    low += below[start + j] * value;
                    high += above[start + j] * value;
                }
                white[i] = (values[i] - low - bracket.weight() * (high - low)) / bracket.at(start + count);
            }
        }

        @Override
        public double pullBackWhitening(double[] values, double[] white, double[] gradient, int first) {
            double slope = 0;
            for (int i = 0; i < first; i++) {
                int start = i * stride;
                double perSd = 1 / bracket.at(start + count);
                double perValue = gradient[i] * perSd;
                gradient[i] = perValue;
                double moved = bracket.rise(start + count) * white[i];
                for (int j = start; j < start + count; j++) {
                    moved += bracket.rise(j) * values[neighbours[j]];
                    gradient[neighbours[j]] -= perValue * bracket.at(j);
                }
                slope -= perValue * moved + perSd * bracket.rise(start + count);
            }
            return slope / nodes.spacing();
        }

        @Override
        public double logDeterminant(int first) {
            LogProduct product = new LogProduct();
            for (int i = 0; i < first; i++) {
                product.times(bracket.at(i * stride + count));
            }
            return product.log();
        }
    }
}
