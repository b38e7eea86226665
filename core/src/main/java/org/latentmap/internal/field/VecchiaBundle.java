package org.latentmap.internal.field;

import java.util.Arrays;
import org.latentmap.internal.simd.Lanes;
import org.latentmap.internal.simd.Sweep;

/**
 * Vecchia fields side by side in the lanes of a {@link Sweep}. A field's first lane has its even range node and its second
 * the odd one, so a range that passes a node replaces one lane alone.
 */
final class VecchiaBundle implements FieldBundle {
    private static final int LANES = Lanes.GROUP;

    private final RangeNodes nodes;
    private final int members;
    private final Sweep sweep;
    private final Lanes lanes;
    private final int size;

    /** By lane: the index of the node that it has. */
    private final int[] loaded = new int[LANES];

    private final Parametrisation[] parametrisations; private final double[] logSds; private final double[] logSdSlopes;

    VecchiaBundle(RangeNodes nodes, int members, Sweep sweep, Lanes lanes) {
        this.nodes = nodes;
        this.members = members;
        this.sweep = sweep;
        this.lanes = lanes;
        size = sweep.values.length / LANES;
        parametrisations = new Parametrisation[members]; Arrays.fill(parametrisations, Parametrisation.WHITE); logSds = new double[members]; logSdSlopes = new double[members];
        Arrays.fill(loaded, Integer.MIN_VALUE);
    }

    @Override
    public void moveTo(int member, double logSd, double logRange, Parametrisation parametrisation) {
        parametrisations[member] = parametrisation; logSds[member] = logSd; double shrink = parametrisation.shrink(logSd); double position = logRange / nodes.spacing();
        int below = (int) Math.floor(position);
        for (int node = below; node <= below + 1; node++) {
            int lane = 2 * member + (node & 1);
            if (loaded[lane] != node) {
                loaded[lane] = node;
                load(nodes.node(node), lane);
            }
            sweep.shares[lane] = (float) (1 - Math.abs(position - node));
            sweep.centred[lane] = parametrisation.centred();
// Every coordinate is shrunk on its way in, which this undoes for the centred ones.
sweep.scales[lane] = (float) (Math.exp(-logSd) / shrink);
        }
    }

    private void load(float[] node, int lane) {
        float[] weights = sweep.weights;
        int width = 2 * members;
        for (int entry = 0; entry < node.length; entry++) {
            weights[entry * width + lane] = node[entry];
        }
    }

    @Override
    public void decode(double[] position, int from) {
        float[] coordinates = sweep.coordinates;
        for (int member = 0; member < members; member++) {
            int first = from + member * size;
            double shrink = parametrisations[member].shrink(logSds[member]); for (int place = 0; place < size; place++) { float coordinate = (float) (shrink * position[first + place]);
                coordinates[place * LANES + 2 * member] = coordinate;
                coordinates[place * LANES + 2 * member + 1] = coordinate;
            }
        }
        lanes.forward(sweep);
        Arrays.fill(sweep.slopes, 0);
    }

    @Override
    public void read(int member, int[] places, float[] values) {
        for (int i = 0; i < places.length; i++) {
            values[i] = sweep.values[places[i] * LANES + 2 * member];
        }
    }

    @Override
    public void addSlopes(int member, int[] places, float[] slopes) {
        for (int i = 0; i < places.length; i++) {
            sweep.slopes[places[i] * LANES + 2 * member] += slopes[i];
        }
    }

    @Override
    public void pullBack(double[] position, double[] gradient, int from) {
        lanes.backward(sweep);
        for (int member = 0; member < members; member++) {
            int first = from + member * size;
            double shrink = parametrisations[member].shrink(logSds[member]); for (int place = 0; place < size; place++) { gradient[first + place] = shrink * sweep.slopes[place * LANES + 2 * member]; } logSdSlopes[member] = parametrisations[member].logSdSlope(logSds[member], position, gradient, first, size);
        }
    }

    @Override
    public double logRangeSlope(int member) {
        int even = 2 * member;
        return (sweep.shareSlopes[even + 1] - sweep.shareSlopes[even])
                / (nodes.spacing() * (loaded[even + 1] - loaded[even]));
    }

    @Override
    public double logSdSlope(int member) {
        return logSdSlopes[member];
    }
}
