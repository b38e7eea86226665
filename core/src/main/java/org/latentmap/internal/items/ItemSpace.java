package org.latentmap.internal.items;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Position;
import org.locationtech.jts.geom.Envelope;

/**
 * Where the items lie.
 *
 * @param embedded whether the positions are points of a plane with no place on the Earth
 */
public record ItemSpace(List<Position> positions, boolean embedded) {
    /** Takes positions to east, north and up from the items' middle, in units of the longer side of their extent. */
    public record Frame(Position origin, double[][] axes, double unit) {
        public double[] of(Position position) {
            double[] offset = {position.x() - origin.x(), position.y() - origin.y(), position.z() - origin.z()};
            return new double[] {
                Vectors.dot(axes[0], offset) / unit,
                Vectors.dot(axes[1], offset) / unit,
                Vectors.dot(axes[2], offset) / unit
            };
        }
    }

    public Frame frame() {
        Position origin = Position.centroid(positions);
        double longitude = Math.atan2(origin.y(), origin.x());
        double latitude = Math.atan2(origin.z(), Math.hypot(origin.x(), origin.y()));
        double[][] axes = embedded
                ? Matrices.identity(3)
                : new double[][] {
                    {-Math.sin(longitude), Math.cos(longitude), 0},
                    {
                        -Math.sin(latitude) * Math.cos(longitude),
                        -Math.sin(latitude) * Math.sin(longitude),
                        Math.cos(latitude)
                    },
                    {
                        Math.cos(latitude) * Math.cos(longitude),
                        Math.cos(latitude) * Math.sin(longitude),
                        Math.sin(latitude)
                    }
                };
        Envelope extent = new Envelope();
        positions.stream().map(new Frame(origin, axes, 1)::of).forEach(at -> extent.expandToInclude(at[0], at[1]));
        return new Frame(origin, axes, Math.max(extent.getWidth(), extent.getHeight()));
    }

    /**
     * Places items near those that people answer alike: the first two principal components of the items' correlations,
     * stretched to 100 units.
     */
    public static ItemSpace embed(Answers answers) {
        int count = answers.items().size();
        double[][] similarity = correlations(answers);
        double[] means = Arrays.stream(similarity).mapToDouble(Vectors::mean).toArray();
        Arrays.stream(similarity).forEach(row -> Vectors.addScaled(row, -1, means));
        double[][] axes = Matrices.principalAxes(new DMatrixRMaj(Matrices.gram(similarity)), 2);
        DoubleSummaryStatistics span = Arrays.stream(axes[0]).summaryStatistics();
        for (double[] axis : axes) {
            // An eigenvector's sign is arbitrary.
            Vectors.scale(axis, (axis[0] > 0 ? -100 : 100) / (span.getMax() - span.getMin()));
        }
        return new ItemSpace(
                IntStream.range(0, count)
                        .mapToObj(j -> new Position(axes[0][j], axes[1][j], 0))
                        .toList(),
                true);
    }

    /** Of the persons' mean scores, with the item's own mean where a person gave none. */
    private static double[][] correlations(Answers answers) {
        int count = answers.items().size();
        int[][] counts = answers.counts();
        double[] means = Arrays.stream(counts)
                .mapToDouble(own -> IntStream.range(0, own.length)
                                .mapToDouble(c -> (double) answers.score(c) * own[c])
                                .sum()
                        / Math.max(1, IntStream.of(own).sum()))
                .toArray();
        double[][] products = new double[count][count];
        for (List<Integer> rows : IntStream.range(0, answers.size())
                .boxed()
                .collect(Collectors.groupingBy(row -> answers.person()[row], TreeMap::new, Collectors.toList()))
                .values()) {
            double[] deviations = new double[count];
            Map<Integer, Double> scores = rows.stream()
                    .collect(Collectors.groupingBy(
                            row -> answers.item()[row],
                            Collectors.averagingInt(row -> answers.score(answers.category()[row]))));
            scores.forEach((item, score) -> deviations[item] = score - means[item]);
            scores.keySet().forEach(item -> Vectors.addScaled(products[item], deviations[item], deviations));
        }
        double[] sds = IntStream.range(0, count)
                .mapToDouble(j -> Math.sqrt(products[j][j] + 1e-9))
                .toArray();
        IntStream.range(0, count)
                .forEach(j -> Arrays.setAll(products[j], l -> l == j ? 1 : products[j][l] / (sds[j] * sds[l])));
        return products;
    }
}
