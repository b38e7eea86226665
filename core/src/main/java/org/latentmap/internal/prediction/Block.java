package org.latentmap.internal.prediction;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.latentmap.internal.field.ConditioningSet;
import org.latentmap.internal.field.Kernel;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Places;
import org.latentmap.internal.space.Position;

/**
 * Targets that lie close together and are kriged from the same places.
 *
 * <p>Kriging from the nearest places alone would leave visible jumps between blocks, above all between clusters of places,
 * where the nearest all lie on one side. So the candidates also include distant places. They are the nearest to the block's
 * centre among the first third of the max-min order, among its first ninth, and so on. Each such part is an even, coarser
 * sample of the survey.
 *
 * @param targets indices into the list that was divided
 * @param pool the candidate places. The first {@code required} are among the nearest to some target, and are always used.
 */
record Block(int[] targets, List<Position> positions, int[] pool, int required) {
    static final int MAX_TARGETS = 1024;

    // A block is kriged from its targets' nearest places, and from FURTHER others, which are chosen to lower the
    // variance at
    // a few of its targets, the probes. docs/validation.md gives the error that these numbers leave.
    private static final int NEAREST_PER_TARGET = 6;
    private static final int MAX_REQUIRED = 32;
    private static final int FURTHER = 48;
    private static final int POOL_PER_LEVEL = 128;
    private static final int COARSENING = 3;
    private static final int PROBES = 24;

    /** A candidate whose correlation with every target is below this is passed over, if enough others remain. */
    private static final double NEGLIGIBLE = 1e-4;

    /** Halves the targets again and again, until each part has few enough targets and nearest places. */
    static List<Block> divide(Places places, List<Position> targets) {
        int[][] nearest = targets.stream()
                .map(target -> places.nearest(target, NEAREST_PER_TARGET, places.size()))
                .toArray(int[][]::new);
        List<Block> blocks = new ArrayList<>();
        Deque<List<Integer>> pending = new ArrayDeque<>();
        pending.push(IntStream.range(0, targets.size()).boxed().toList());
        while (!pending.isEmpty()) {
            List<Integer> members = pending.pop();
            List<Position> positions = members.stream().map(targets::get).toList();
            BitSet required = new BitSet();
            members.forEach(member -> Arrays.stream(nearest[member]).forEach(required::set));
            if (members.size() <= MAX_TARGETS && required.cardinality() <= MAX_REQUIRED) {
                int[] indices = members.stream().mapToInt(Integer::intValue).toArray();
                blocks.add(new Block(indices, positions, pool(places, positions, required), required.cardinality()));
            } else {
                int axis = Position.widestAxis(positions);
                List<Integer> sorted = members.stream()
                        .sorted(Comparator.comparingDouble(
                                member -> targets.get(member).along(axis)))
                        .toList();
                pending.push(sorted.subList(0, sorted.size() / 2));
                pending.push(sorted.subList(sorted.size() / 2, sorted.size()));
            }
        }
        return blocks;
    }

    private static int[] pool(Places places, List<Position> positions, BitSet required) {
        Position centre = Position.centroid(positions);
        BitSet others = new BitSet();
        for (int among = places.size(); among > 0; among /= COARSENING) {
            Arrays.stream(places.nearest(centre, POOL_PER_LEVEL, among)).forEach(others::set);
        }
        others.andNot(required);
        return IntStream.concat(required.stream(), others.stream()).toArray();
    }

    /** The places to krige from, for a field of about this range. */
    int[] conditioningSet(Places places, Kernel kernel, double rangeMetres) {
        List<Position> spread = Places.distinct(Arrays.stream(Vectors.spaced(positions.size(), 4 * PROBES + 1))
                        .mapToObj(positions::get)
                        .toList())
                .positions();
        List<Position> probes = spread.subList(0, Math.min(PROBES, spread.size()));
        Position centre = Position.centroid(positions);
        double radius = positions.stream().mapToDouble(centre::metresTo).max().orElseThrow();
        int[] telling = IntStream.range(0, pool.length)
                .filter(i -> i < required
                        || kernel.correlation(Math.max(0, centre.metresTo(places.get(pool[i])) - radius), rangeMetres)
                                > NEGLIGIBLE)
                .map(i -> pool[i])
                .toArray();
        return ConditioningSet.choose(
                places,
                kernel,
                rangeMetres,
                probes,
                telling.length < required + FURTHER ? pool : telling,
                required,
                FURTHER);
    }
}
