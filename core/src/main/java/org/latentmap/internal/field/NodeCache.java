package org.latentmap.internal.field;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;

/**
 * A cache of a field's Cholesky factor at ranges that are evenly spaced on the log scale, called nodes. A node is
 * computed when a chain first needs it. It depends on its range alone, so the results are the same whichever chain
 * comes first. Thread-safe.
 *
 * @param <F> the form in which the factor is kept
 */
class NodeCache<F> {
    private final double spacing;
    private final DoubleFunction<F> factorAtRange;
    private final Map<Integer, F> nodes = new ConcurrentHashMap<>();

    NodeCache(double spacing, DoubleFunction<F> factorAtRange) {
        this.spacing = spacing;
        this.factorAtRange = factorAtRange;
    }

    final double spacing() {
        return spacing;
    }

    /** The factor at the range exp(index * spacing). */
    final F node(int index) {
        F known = nodes.get(index);
        return known != null
                ? known
                : nodes.computeIfAbsent(index, key -> factorAtRange.apply(Math.exp(key * spacing)));
    }
}
