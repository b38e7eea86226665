package org.latentmap.internal.field;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;

/**
 * A factor's entries at ranges spaced evenly on the log scale. A node is computed when a chain first comes near it, and
 * is a pure function of its range, so it does not matter which chain that is. Thread-safe.
 */
final class RangeNodes {
    /**
     * The two nodes around a range.
     *
     * @param weight the share of {@code above}, from 0 to 1
     */
    record Bracket(float[] below, float[] above, double weight) {
        static final Bracket NONE = new Bracket(new float[0], new float[0], 0);

        double at(int entry) {
            return below[entry] + weight * rise(entry);
        }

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

    /** That at the range exp(index spacing). */
    float[] node(int index) {
        float[] known = nodes.get(index);
        return known != null
                ? known
                : nodes.computeIfAbsent(index, key -> factorAtRange.apply(Math.exp(key * spacing)));
    }
}
