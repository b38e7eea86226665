package org.latentmap.internal.field;

import java.util.Arrays;
import org.latentmap.internal.simd.Lanes;
import org.latentmap.internal.simd.Sweep;

/**
 * Computes several Vecchia fields in one pass over the places, with vector instructions. Each field takes two lanes of
 * a {@link Sweep}, one for each of the two range nodes that it is interpolated between.
 *
 * <p>The node with an even index always goes in the field's first lane, and the odd one in its second. When the range
 * moves past a node, only one lane must therefore be loaded anew.
 */
final class VecchiaBundle implements FieldBundle {
    private static final int LANES = Lanes.GROUP;

    private record Member(double logSd, double logRange, Parametrisation parametrisation) {}

    private final RangeNodes nodes;
    private final Sweep sweep;
    private final Lanes lanes;
    private final Member[] members;
    private final Parametrisation.Slopes[] slopes;
    private final double[] inputs;

    /** For each lane, the index of the node whose weights it holds. */
    private final int[] loaded = new int[LANES];

    VecchiaBundle(RangeNodes nodes, int count, Sweep sweep, Lanes lanes) {
        this.nodes = nodes;
        this.sweep = sweep;
        this.lanes = lanes;
        members = new Member[count];
        slopes = new Parametrisation.Slopes[count];
        inputs = new double[sweep.values.length / LANES];
        Arrays.fill(loaded, Integer.MIN_VALUE);
    }

    @Override
    public void moveTo(int member, double logSd, double logRange, Parametrisation parametrisation) {
        members[member] = new Member(logSd, logRange, parametrisation);
        double position = logRange / nodes.spacing();
        int below = (int) Math.floor(position);
        for (int node = below; node <= below + 1; node++) {
            int lane = 2 * member + (node & 1);
            if (loaded[lane] != node) {
                load(nodes.node(node), lane);
                loaded[lane] = node;
            }
            sweep.shares[lane] = (float) (1 - Math.abs(position - node));
            sweep.centred[lane] = parametrisation.centred();
        }
    }

    private void load(float[] node, int lane) {
        float[] weights = sweep.weights;
        int width = 2 * members.length;
        for (int entry = 0; entry < node.length; entry++) {
            weights[entry * width + lane] = node[entry];
        }
    }

    @Override
    public void decode(double[] position, int from) {
        for (int member = 0; member < members.length; member++) {
            Member own = members[member];
            own.parametrisation().decode(own.logSd(), own.logRange(), position, from + member * inputs.length, inputs);
            for (int place = 0; place < inputs.length; place++) {
                float input = (float) inputs[place];
                sweep.inputs[place * LANES + 2 * member] = input;
                sweep.inputs[place * LANES + 2 * member + 1] = input;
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
    public void addSlopes(int member, int[] places, float[] added) {
        for (int i = 0; i < places.length; i++) {
            sweep.slopes[places[i] * LANES + 2 * member] += added[i];
        }
    }

    @Override
    public void pullBack(double[] position, double[] gradient, int from) {
        lanes.backward(sweep);
        for (int member = 0; member < members.length; member++) {
            int first = from + member * inputs.length;
            for (int place = 0; place < inputs.length; place++) {
                gradient[first + place] = sweep.slopes[place * LANES + 2 * member];
            }
            Member own = members[member];
            slopes[member] = own.parametrisation().pullBack(own.logSd(), own.logRange(), position, gradient, first);
        }
    }

    @Override
    public double logRangeSlope(int member) {
        int even = 2 * member;
        return slopes[member].logRange()
                + (sweep.shareSlopes[even + 1] - sweep.shareSlopes[even])
                        / (nodes.spacing() * (loaded[even + 1] - loaded[even]));
    }

    @Override
    public double logSdSlope(int member) {
        return slopes[member].logSd();
    }
}
