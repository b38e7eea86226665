package org.latentmap.internal.simd;

/**
 * The working arrays for one pass over the places of up to four Vecchia fields that have the same neighbours.
 *
 * <p>A field's weights are tabulated at fixed ranges, the nodes, and interpolated between the two nodes on either side of
 * its range. Each field therefore has two adjacent lanes of a vector, one for each of those nodes. An array that is "by
 * place" has {@link Lanes#GROUP} lanes for each place.
 */
public final class Sweep {
    public static final int MAX_FIELDS = Lanes.GROUP / 2;

    /** For each place, a row of lanes for each neighbour, and then one for its sd. A row has no unused lanes. */
    public final float[] weights;

    /** By lane: the node's share of its field. */
    public final float[] shares = new float[Lanes.GROUP];

    /** By lane: how many of the first places have their value as the input. The rest have their white noise. */
    public final float[] centred = new float[Lanes.GROUP];

    /** By place, the same in both lanes. The forward pass replaces them by the white noise. */
    public final float[] inputs;

    /** By place, the same in both lanes. */
    public final float[] values;

    /** By place. Before the backward pass, two lanes add up to the slope in the value. After it, each is that in the input. */
    public final float[] slopes;

    /** By lane, after the backward pass: the slope in the node's share. */
    public final float[] shareSlopes = new float[Lanes.GROUP];

    /** By place: the value that the lane's node alone would give. */
    final float[] nodeValues;

    final int places;
    final int neighbourCount;

    /** The lanes in use, which is the length of a row of weights. */
    final int width;

    final int[] neighbours;

    /** Each place has {@code neighbourCount} earlier neighbours, a multiple of five, and then one unused entry. */
    public Sweep(int fields, int neighbourCount, int[] neighbours) {
        this.neighbourCount = neighbourCount;
        this.neighbours = neighbours;
        places = neighbours.length / (neighbourCount + 1);
        width = 2 * fields;
        weights = new float[Math.addExact(Math.multiplyExact(neighbours.length, width), Lanes.GROUP)];
        inputs = new float[places * Lanes.GROUP];
        values = new float[inputs.length];
        slopes = new float[inputs.length];
        nodeValues = new float[inputs.length];
    }
}
