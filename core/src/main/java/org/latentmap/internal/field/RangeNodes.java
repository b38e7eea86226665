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
    record Bracket(double[] below, double[] above, double weight) {
        static final Bracket NONE = new Bracket(new double[0], new double[0], 0);

        double at(int entry) {
            return below[entry] + weight * (above[entry] - below[entry]);
        }
    }

    private final double spacing;
    private final DoubleFunction<double[]> factorAtRange;
    private final Map<Integer, double[]> nodes = new ConcurrentHashMap<>();

    RangeNodes(double spacing, DoubleFunction<double[]> factorAtRange) {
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

    private double[] node(int index) {
        double[] known = nodes.get(index);
        return known != null
                ? known
                : nodes.computeIfAbsent(index, key -> factorAtRange.apply(Math.exp(key * spacing)));
    }
}
