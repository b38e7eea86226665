package org.latentmap.internal.items;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Combination;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.prediction.FieldSource;
import org.latentmap.internal.run.Workers;
import org.latentmap.internal.space.KdTree;
import org.latentmap.internal.space.MaxMinOrder;
import org.latentmap.internal.space.Position;

/**
 * Kriges the field of difficulty to new points. Each item's spatial part is an observation of the field, with the nugget as
 * its error. Factoring a covariance matrix for every posterior draw would be slow, so the draws are sorted into a few groups
 * of similar sd, nugget and length scales, and each group is kriged with one covariance. Immutable and thread-safe.
 */
final class DifficultyKriger implements FieldSource {
    private static final int GROUPS = 16;

    /** A map is kriged in blocks of so many targets at most. */
    private static final int BLOCK = 256;

    /** A group is not split if its log parameters have a smaller sum of squares about their mean. */
    private static final double NEGLIGIBLE = 1e-8;

    /** Up to so many items, every target is kriged from them all. */
    private static final int MAX_WHOLE = 600;

    /**
     * With more, a block is kriged from the PER_TARGET nearest items of each target, which may come to NEAR in all, and from
     * PER_LEVEL items of each coarser sample.
     */
    private static final int PER_TARGET = 320;

    private static final int NEAR = 480;
    private static final int PER_LEVEL = 40;

    /**
     * One group's kriging from some items.
     *
     * @param weights the inverse covariance times the items' values, by map and then member
     */
    private record Solved(
            FieldCovariance covariance,
            int[] members,
            List<double[]> points,
            DMatrixRMaj factor,
            double[][][] weights) {}

    /** Some targets, as indices into the list that was divided, and the items that they are kriged from. */
    record Neighbourhood(int[] targets, int[] items) {}

    private final ItemSpace space;
    private final ItemSpace.Frame frame;
    private final int[] order;
    private final KdTree tree;
    private final double[][][] values;
    private final double sdShare;
    private final Map<FieldCovariance, int[]> groups = new LinkedHashMap<>();
    private final List<Solved> whole;

    /**
     * @param parameters by draw: the logs of the sd, the nugget's sd and the two length scales
     * @param values the spatial parts, by map, draw and item
     * @param sdShare the sd of a map's field over that of one category's
     */
    DifficultyKriger(ItemSpace space, Kernel kernel, List<double[]> parameters, double[][][] values, double sdShare) {
        this.space = space;
        this.values = values;
        this.sdShare = sdShare;
        frame = space.frame();
        order = MaxMinOrder.of(space.positions());
        tree = new KdTree(Arrays.stream(order).mapToObj(space.positions()::get).toList());
        List<int[]> parts = split(parameters, order.length <= 150 ? 2 * GROUPS : GROUPS);
        double[][] centres = centres(parameters, parts);
        for (int part = 0; part < centres.length; part++) {
            groups.merge(
                    FieldCovariance.of(kernel, centres[part]),
                    parts.get(part),
                    (some, more) -> IntStream.concat(Arrays.stream(some), Arrays.stream(more))
                            .toArray());
        }
        whole = order.length <= MAX_WHOLE ? solve(order) : List.of();
    }

    /** Each group's parameters. The groups' means vary less than the draws do, so they are moved apart to match. */
    private static double[][] centres(List<double[]> parameters, List<int[]> parts) {
        return Matrices.transposed(Arrays.stream(Matrices.transposed(parameters.toArray(double[][]::new)))
                .map(draws -> {
                    double mean = Vectors.mean(draws);
                    double[] offsets = parts.stream()
                            .mapToDouble(members -> Vectors.mean(Vectors.select(draws, members)) - mean)
                            .toArray();
                    double wanted = Arrays.stream(draws)
                            .map(value -> Math.pow(value - mean, 2))
                            .sum();
                    double between = IntStream.range(0, offsets.length)
                            .mapToDouble(part -> parts.get(part).length * offsets[part] * offsets[part])
                            .sum();
                    Vectors.scale(offsets, Math.min(1.5, Math.sqrt(wanted / (between + 1e-300))));
                    Vectors.shift(offsets, mean);
                    return offsets;
                })
                .toArray(double[][]::new));
    }

    /**
     * Cuts the most scattered group in two, again and again, at the mean of the parameter that varies most in it. A cut at the
     * median would leave a group astride two modes of unequal size, with its centre where no draw is.
     */
    private static List<int[]> split(List<double[]> parameters, int most) {
        // A nugget far below the field's sd is as good as none, however much its logarithm varies.
        List<double[]> telling = parameters.stream()
                .map(own -> new double[] {own[0], Math.max(own[1], own[0] - 3), 2 * own[2], 2 * own[3]})
                .toList();
        List<Group> groups = new ArrayList<>(
                List.of(Group.of(IntStream.range(0, parameters.size()).toArray(), telling)));
        while (groups.size() < most) {
            Group widest = Collections.max(groups, Comparator.comparingDouble(Group::sumOfSquares));
            if (widest.sumOfSquares() < NEGLIGIBLE) {
                break;
            }
            groups.remove(widest);
            groups.add(Group.of(widest.side(false), telling));
            groups.add(Group.of(widest.side(true), telling));
        }
        return groups.stream().map(Group::members).toList();
    }

    /**
     * Some draws.
     *
     * @param deviations by member: of the parameter that varies most among them, from its mean
     */
    private record Group(int[] members, double[] deviations, double sumOfSquares) {
        static Group of(int[] members, List<double[]> parameters) {
            double[][] columns = Matrices.transposed(
                    Arrays.stream(members).mapToObj(parameters::get).toArray(double[][]::new));
            Arrays.stream(columns).forEach(column -> Vectors.shift(column, -Vectors.mean(column)));
            double[] widest = Collections.max(
                    List.of(columns), Comparator.comparingDouble(column -> Vectors.dot(column, column)));
            return new Group(members, widest, Vectors.dot(widest, widest));
        }

        int[] side(boolean upper) {
            return IntStream.range(0, members.length)
                    .filter(i -> (deviations[i] > 0) == upper)
                    .map(i -> members[i])
                    .toArray();
        }
    }

    /** The draws that are kriged with each covariance. */
    Map<FieldCovariance, int[]> groups() {
        return Collections.unmodifiableMap(groups);
    }

    /** The items' coordinates in the frame. */
    List<double[]> points(int[] items) {
        return Arrays.stream(items)
                .mapToObj(space.positions()::get)
                .map(frame::of)
                .toList();
    }

    private List<Solved> solve(int[] items) {
        List<double[]> points = points(items);
        return groups.entrySet().stream()
                .map(group -> {
                    Workers.stopIfCancelled();
                    DMatrixRMaj factor = group.getKey().factor(points);
                    double[][][] weights = Arrays.stream(values)
                            .map(map -> Arrays.stream(group.getValue())
                                    .mapToObj(d -> Matrices.solved(factor, Vectors.select(map[d], items)))
                                    .toArray(double[][]::new))
                            .toArray(double[][][]::new);
                    return new Solved(group.getKey(), group.getValue(), points, factor, weights);
                })
                .toList();
    }

    @Override
    public void visit(List<Position> targets, Visitor visitor) {
        boolean fromAll = order.length <= MAX_WHOLE;
        for (Neighbourhood block : divide(targets, BLOCK, fromAll)) {
            krige(
                    fromAll ? whole : solve(block.items()),
                    Arrays.stream(block.targets()).mapToObj(targets::get).toList(),
                    block.targets(),
                    visitor);
        }
    }

    /**
     * Divides the targets into compact blocks. Each is kriged from all items, or else from those near it. Only the first
     * {@link #BLOCK} targets of a block have a say in which those are, so for larger blocks they must be in max-min order.
     */
    List<Neighbourhood> divide(List<Position> targets, int maxTargets, boolean fromAll) {
        List<Neighbourhood> blocks = new ArrayList<>();
        Deque<int[]> pending = new ArrayDeque<>();
        pending.push(IntStream.range(0, targets.size()).toArray());
        while (!pending.isEmpty() && !targets.isEmpty()) {
            Workers.stopIfCancelled();
            int[] some = pending.pop();
            List<Position> positions =
                    Arrays.stream(some).mapToObj(targets::get).toList();
            Optional<int[]> items = Optional.empty();
            if (some.length <= maxTargets) {
                List<Position> first = Arrays.stream(some)
                        .sorted()
                        .limit(BLOCK)
                        .mapToObj(targets::get)
                        .toList();
                items = fromAll ? Optional.of(order) : itemsNear(first, Position.centroid(positions));
            }
            if (items.isPresent()) {
                blocks.add(new Neighbourhood(some, items.get()));
            } else {
                int axis = Position.widestAxis(positions);
                int[] sorted = Arrays.stream(
                                Vectors.order(some.length, t -> positions.get(t).along(axis)))
                        .map(t -> some[t])
                        .toArray();
                pending.push(Arrays.copyOfRange(sorted, sorted.length / 2, sorted.length));
                pending.push(Arrays.copyOf(sorted, sorted.length / 2));
            }
        }
        return blocks;
    }

    /** The items to krige some targets from; empty if the targets lie too far apart to share them. */
    private Optional<int[]> itemsNear(List<Position> targets, Position centre) {
        BitSet ranks = new BitSet();
        for (Position target : targets) {
            Arrays.stream(tree.nearest(target, PER_TARGET, order.length)).forEach(ranks::set);
            if (ranks.cardinality() > NEAR) {
                return Optional.empty();
            }
        }
        // Ever coarser samples of the items stand for those further away.
        for (int among = order.length; among > 0; among /= 4) {
            Arrays.stream(tree.nearest(centre, PER_LEVEL, among)).forEach(ranks::set);
        }
        return Optional.of(ranks.stream().map(rank -> order[rank]).toArray());
    }

    private void krige(List<Solved> solved, List<Position> targets, int[] indices, Visitor visitor) {
        int draws = values[0].length;
        double[][] points = targets.stream().map(frame::of).toArray(double[][]::new);
        double[][][] means = new double[values.length][draws][points.length];
        double[][] sds = new double[draws][];
        double[][] cross = new double[solved.get(0).points().size()][points.length];
        for (Solved group : solved) {
            Workers.stopIfCancelled();
            for (int i = 0; i < cross.length; i++) {
                group.covariance().between(group.points().get(i), points, cross[i]);
            }
            for (int map = 0; map < means.length; map++) {
                for (int member = 0; member < group.members().length; member++) {
                    Combination.add(means[map][group.members()[member]], group.weights()[map][member], cross);
                }
            }
            Matrices.whitenRows(group.factor(), cross);
            double[] sd = new double[points.length];
            for (double[] row : cross) {
                Vectors.addSquares(sd, row);
            }
            Arrays.setAll(
                    sd, t -> sdShare * Math.sqrt(Math.max(0, group.covariance().variance() - sd[t])));
            Arrays.stream(group.members()).forEach(d -> sds[d] = sd);
        }
        double[][] mean = new double[means.length][draws];
        double[][] sd = new double[means.length][draws];
        for (int t = 0; t < indices.length; t++) {
            for (int map = 0; map < means.length; map++) {
                readColumn(means[map], t, mean[map]);
                readColumn(sds, t, sd[map]);
            }
            visitor.visit(indices[t], mean, sd);
        }
    }

    private static void readColumn(double[][] rows, int column, double[] into) {
        for (int row = 0; row < rows.length; row++) {
            into[row] = rows[row][column];
        }
    }
}
