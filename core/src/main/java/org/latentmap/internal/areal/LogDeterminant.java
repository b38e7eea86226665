package org.latentmap.internal.areal;

import java.util.HashMap;
import java.util.Map;

/** log |I + phi (D - W)| as a function of log phi, interpolated between nodes that are factored when first needed. Serves one thread. */
public final class LogDeterminant {
    /** Cubic interpolation is then within 1e-6 for each node of the graph. */
    private static final double NODE_SPACING = 0.125;

    private final SparseFactor factor;
    private final Map<Integer, Double> nodes = new HashMap<>();

    public LogDeterminant(SparseFactor factor) {
        this.factor = factor;
    }

    public double at(double logPhi) {
        int below = (int) Math.floor(logPhi / NODE_SPACING);
        double t = logPhi / NODE_SPACING - below;
        return t * (t - 1) * ((t + 1) * node(below + 2) - (t - 2) * node(below - 1)) / 6
                + (t + 1) * (t - 2) * ((t - 1) * node(below) - t * node(below + 1)) / 2;
    }

    private double node(int index) {
        return nodes.computeIfAbsent(
                index,
                key -> factor.factor(1, Math.exp(key * NODE_SPACING), Math.exp(key * NODE_SPACING))
                        .logDeterminant());
    }
}
