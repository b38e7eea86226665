package org.latentmap.internal.raster;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Position;

/** Converts the coordinates of one CRS to positions on the Earth. Thread-safe. */
public interface Ground {
    /** Empty where the coordinates are not on the Earth. */
    Optional<Position> at(double x, double y);

    /**
     * The true area of a small square of the map, which is centred here and has this side in the CRS's units. It is
     * taken as a parallelogram on the ground, and is 0 if it reaches off the Earth.
     */
    default double squareMetres(double x, double y, double side) {
        List<Position> edges = Stream.of(
                        at(x - side / 2, y), at(x + side / 2, y), at(x, y - side / 2), at(x, y + side / 2))
                .flatMap(Optional::stream)
                .toList();
        if (edges.size() < 4) {
            return 0;
        }
        double[] across = new double[3];
        double[] up = new double[3];
        Arrays.setAll(across, axis -> edges.get(1).along(axis) - edges.get(0).along(axis));
        Arrays.setAll(up, axis -> edges.get(3).along(axis) - edges.get(2).along(axis));
        double skew = Vectors.dot(across, up);
        return Math.sqrt(Vectors.dot(across, across) * Vectors.dot(up, up) - skew * skew);
    }
}
