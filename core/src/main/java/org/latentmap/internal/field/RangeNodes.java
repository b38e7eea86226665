package org.latentmap.internal.field;

import java.util.function.DoubleFunction;

/** Nodes that each hold the factor's entries in one array of floats. Thread-safe. */
final class RangeNodes extends NodeCache<float[]> {
    /**
     * The factor's entries at the two nodes on either side of a range.
     *
     * @param weight the share of {@code above} in the linear interpolation between them, from 0 to 1
     */
    record Bracket(float[] below, float[] above, double weight) {
        static final Bracket NONE = new Bracket(new float[0], new float[0], 0);

        /** The interpolated value of one entry. */
        double at(int entry) {
            return below[entry] + weight * rise(entry);
        }

        /** How much one entry changes from the node below to the node above. */
        double rise(int entry) {
            return (double) above[entry] - below[entry];
        }
    }

    RangeNodes(double spacing, DoubleFunction<float[]> factorAtRange) {
        super(spacing, factorAtRange);
    }

    Bracket around(double logRange) {
        double position = logRange / spacing();
        int below = (int) Math.floor(position);
        return new Bracket(node(below), node(below + 1), position - below);
    }
}
