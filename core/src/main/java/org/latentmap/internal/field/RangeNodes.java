package org.latentmap.internal.field;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;

/**
 * A cache of a field's Cholesky factor at ranges that are evenly spaced on the log scale, called nodes. A node is
 * computed when a chain first needs it. It depends on its range alone, so the results are the same whichever chain
 * comes first. Thread-safe.
 */
final class RangeNodes {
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

    private final double spacing;
    private final DoubleFunction<float[]> factorAtRange;
    private final Map<Integer, float[]> nodes = new ConcurrentHashMap<>();

    RangeNodes(double spacing, DoubleFunction<float[]> factorAtRange) {
        this.spacing = spacing;
        this.factorAtRange = factorAtRange;
    }

    double spacing() {
        return spacing;
    }

    Bracket around(double logRange) {
        double position = logRange / spacing;
        int below = (int) Math.floor(position);
        return new Bracket(node(below), node(below + 1), position - below);
    }

    /** The factor's entries at the range exp(index * spacing). */
    float[] node(int index) {
        float[] known = nodes.get(index);
        return known != null
                ? known
                : nodes.computeIfAbsent(index, key -> factorAtRange.apply(Math.exp(key * spacing)));
    }
}
