package org.latentmap.internal.areal;

import java.util.HashMap;
import java.util.Map;

/**
 * The log determinant of the CAR precision I + phi (D - W), as a function of log phi.
 *
 * <p>An exact value needs a sparse Cholesky factorisation, which is too slow for every step of a sampler. Exact values
 * are therefore computed only at evenly spaced values of log phi, called nodes, each when it is first needed. A cubic
 * through the four nearest nodes gives the values between. Not thread-safe.
 */
public final class LogDeterminant {
    /** In log phi. At this spacing, the error of interpolation is below 1e-6 times the number of areas. */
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
