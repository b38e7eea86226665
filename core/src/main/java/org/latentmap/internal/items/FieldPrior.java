package org.latentmap.internal.items;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.field.Conditionals;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.model.FieldSpec;
import org.latentmap.internal.model.LogNormalPrior;
import org.latentmap.internal.space.KdTree;
import org.latentmap.internal.space.MaxMinOrder;
import org.latentmap.internal.space.Places;

/**
 * The field and the nugget together, so that the field's own values are never sampled. It is exact for few items. For
 * more, each depends on its nearest predecessors in max-min order alone (Vecchia's approximation).
 */
final class FieldPrior implements SpatialPrior {
    private static final int MAX_EXACT = 100;

    /** docs/validation.md gives the error that this leaves. */
    private static final int NEIGHBOURS = 24;

    /**
     * The prior sd of the log ratio of the two length scales. The paper gives each its own half-normal on the scale of
     * the whole extent, under which far-apart clusters get stripes hundreds of times as long as they are wide.
     */
    static final double RATIO_SD = 1;

    /** The prior of the geometric mean of the length scales, in the frame's units. */
    final LogNormalPrior length;

    private final Kernel kernel;
    private final int[] order;
    private final List<double[]> points;
    private final int[][] given;
    /** This many items come first in the order, and each of them depends on all before it. */
    private final int head;
    /** For a later entry, the lower triangle of its neighbours and itself, as indices into the pairs. */
    private final int[][] triangles;

    private final SmallFactors factors;
    private final List<int[]> pairs = new ArrayList<>();

    static int neighboursFor(int items) {
        return items <= MAX_EXACT ? items : NEIGHBOURS;
    }

    FieldPrior(ItemSpace space, Kernel kernel, int neighbours) {
        this.kernel = kernel;
        order = MaxMinOrder.of(space.positions());
        LogNormalPrior metres =
                FieldSpec.scaledTo(Places.distinct(space.positions())).range();
        length = new LogNormalPrior(metres.median() / space.frame().unit(), metres.logSd());
        points = space.positions().stream().map(space.frame()::of).toList();
        head = Math.min(order.length, neighbours + 1);
        factors = new SmallFactors(head < order.length ? head : 0);
        given = new int[order.length][];
        triangles = new int[order.length][0];
        KdTree tree =
                new KdTree(Arrays.stream(order).mapToObj(space.positions()::get).toList());
        Map<List<Integer>, Integer> known = new HashMap<>();
        for (int i = 0; i < order.length; i++) {
            int item = order[i];
            given[item] = i < head
                    ? Arrays.copyOf(order, i)
                    : Arrays.stream(tree.nearest(space.positions().get(item), neighbours, i))
                            .map(rank -> order[rank])
                            .toArray();
            if (i >= head) {
                int[] all = IntStream.concat(Arrays.stream(given[item]), IntStream.of(item))
                        .toArray();
                triangles[item] = IntStream.range(0, all.length)
                        .flatMap(a -> IntStream.range(0, a).map(b -> pair(all[a], all[b], known)))
                        .toArray();
            }
        }
    }

    private int pair(int one, int other, Map<List<Integer>, Integer> known) {
        return known.computeIfAbsent(List.of(Math.min(one, other), Math.max(one, other)), key -> {
            pairs.add(new int[] {one, other});
            return pairs.size() - 1;
        });
    }

    @Override
    public double[] start(RandomGenerator random) {
        double logLength = Math.log(length.median()) + length.logSd() * random.nextDouble(-1, 1);
        return new double[] {
            random.nextDouble(-1.5, 0), random.nextDouble(-1.5, 0), logLength, logLength + random.nextDouble(-0.5, 0.5)
        };
    }

    /** The walk moves the nugget's sd and not its logarithm, which has a long tail where the sd is near zero. */
    @Override
    public double[] toWalk(double[] parameters) {
        return new double[] {parameters[0], Math.exp(parameters[1]), parameters[2], parameters[3]};
    }

    @Override
    public double[] fromWalk(double[] walked) {
        return new double[] {walked[0], Math.log(walked[1]), walked[2], walked[3]};
    }

    @Override
    public double logPrior(double[] parameters) {
        return ItemsModel.halfNormal(parameters[0])
                + ItemsModel.halfNormal(parameters[1])
                - parameters[1]
                + length.logDensity((parameters[2] + parameters[3]) / 2)
                - 0.5 * Math.pow((parameters[2] - parameters[3]) / RATIO_SD, 2);
    }

    @Override
    public int steps() {
        return 12;
    }

    @Override
    public Conditionals at(double[] parameters) {
        FieldCovariance covariance = FieldCovariance.of(kernel, parameters);
        Conditionals result = new Conditionals(order, given, new double[order.length][], new double[order.length]);
        DMatrixRMaj first = covariance.factor(
                Arrays.stream(order, 0, head).mapToObj(points::get).toList());
        for (int i = 0; i < head; i++) {
            readRow(first.data, head, i, order[i], result);
        }
        double[] values = new double[pairs.size()];
        Arrays.setAll(
                values, pair -> covariance.between(points.get(pairs.get(pair)[0]), points.get(pairs.get(pair)[1])));
        for (int from = head; from < order.length; from += SmallFactors.BATCH) {
            factors.solve(
                    Arrays.copyOfRange(order, from, Math.min(order.length, from + SmallFactors.BATCH)),
                    triangles,
                    values,
                    covariance.variance() + covariance.nuggetVariance(),
                    result);
        }
        return result;
    }

    /** A row of the factor is (L' weights, sd), where L is the part above it. */
    private static void readRow(double[] lower, int stride, int row, int item, Conditionals into) {
        double[] weights = Arrays.copyOfRange(lower, row * stride, row * stride + row);
        for (int a = row - 1; a >= 0; a--) {
            double weight = weights[a] / lower[a * stride + a];
            weights[a] = weight;
            for (int b = 0; b < a; b++) {
                weights[b] -= weight * lower[a * stride + b];
            }
        }
        into.weights()[item] = weights;
        into.sd()[item] = lower[row * stride + row];
    }
}
