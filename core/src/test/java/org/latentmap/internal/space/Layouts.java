package org.latentmap.internal.space;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** Planar point patterns for tests. */
public final class Layouts {
    private Layouts() {}

    public static List<Position> uniform(int count, double side, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        return Stream.generate(() -> new Position(random.nextDouble(side), random.nextDouble(side), 0))
                .limit(count)
                .toList();
    }

    /** Villages of 30 places, each village a fiftieth of the side in sd. */
    public static List<Position> clustered(int count, double side, long seed) {
        RandomGenerator random = new SplittableRandom(seed + 1);
        List<Position> centres = uniform(count / 30, side, seed);
        return IntStream.range(0, count)
                .mapToObj(i -> centres.get(i % centres.size()))
                .map(centre -> new Position(
                        random.nextGaussian(centre.x(), side / 50), random.nextGaussian(centre.y(), side / 50), 0))
                .toList();
    }

    public static List<Position> named(String name, int count, double side) {
        return name.equals("uniform") ? uniform(count, side, 1) : clustered(count, side, 1);
    }

    /** exp(-d / range) between two lists, written apart from the kernel under test. */
    public static DMatrixRMaj correlation(List<Position> rows, List<Position> columns, double range) {
        DMatrixRMaj matrix = new DMatrixRMaj(rows.size(), columns.size());
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < columns.size(); j++) {
                double dx = rows.get(i).x() - columns.get(j).x();
                double dy = rows.get(i).y() - columns.get(j).y();
                matrix.set(i, j, Math.exp(-Math.sqrt(dx * dx + dy * dy) / range));
            }
        }
        return matrix;
    }
}
