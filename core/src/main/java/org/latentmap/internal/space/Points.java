package org.latentmap.internal.space;

import java.util.List;

/**
 * Positions stored as one array for each axis, so that the compiler can turn a loop over them into vector instructions.
 */
public record Points(double[] xs, double[] ys, double[] zs) {
    public static Points of(List<Position> positions) {
        Points points =
                new Points(new double[positions.size()], new double[positions.size()], new double[positions.size()]);
        for (int i = 0; i < positions.size(); i++) {
            Position position = positions.get(i);
            points.xs[i] = position.x();
            points.ys[i] = position.y();
            points.zs[i] = position.z();
        }
        return points;
    }

    /** Returns each point's distance from the other position, as a new array. */
    public double[] metresTo(Position other) {
        double x = other.x();
        double y = other.y();
        double z = other.z();
        double[] metres = new double[xs.length];
        for (int i = 0; i < metres.length; i++) {
            metres[i] = Math.sqrt((xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y) + (zs[i] - z) * (zs[i] - z));
        }
        return metres;
    }
}
