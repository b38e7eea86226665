package org.latentmap.internal.index;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentmap.internal.areal.Graph;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.space.Position;

/**
 * Indicators on tracts within cities.
 *
 * @param values by indicator, then tract; standardised, and NaN where missing
 * @param cityOf each tract's index into the cities
 * @param neighbours of each tract, within its city
 */
public record IndexData(
        List<String> indicators,
        double[][] values,
        List<String> cities,
        int[] cityOf,
        List<Position> centres,
        int[][] neighbours) {
    public int tracts() {
        return cityOf.length;
    }

    /** The tracts of each city, in increasing order. */
    public int[][] members() {
        List<IntStream.Builder> members =
                Stream.generate(IntStream::builder).limit(cities.size()).toList();
        IntStream.range(0, tracts()).forEach(tract -> members.get(cityOf[tract]).add(tract));
        return members.stream().map(own -> own.build().toArray()).toArray(int[][]::new);
    }

    /** The mean of each city's tract centres, brought back to the ground. */
    public List<Position> cityCentres() {
        return Arrays.stream(members())
                .map(own -> Position.middle(
                        Arrays.stream(own).mapToObj(centres::get).toList()))
                .toList();
    }

    /** The unit of d in the weights 1 / d: the median distance between neighbours, so that phi means the same at any scale. */
    public double unitMetres() {
        return Graph.of(neighbours).usualMetres(centres);
    }

    public Graph graph() {
        return Graph.of(neighbours).inverseDistance(centres, unitMetres());
    }

    /**
     * The exponent of each value's likelihood, by indicator and then city. It is 1, except that a value which all n
     * tracts of a city share is one measurement, and gets 1 / n. Counted in full, such copies would draw the index onto
     * that indicator alone.
     */
    public double[][] weights() {
        int[][] members = members();
        return Arrays.stream(values)
                .map(indicator -> Arrays.stream(members)
                        .map(own -> Arrays.stream(Vectors.select(indicator, own))
                                .filter(Double::isFinite)
                                .summaryStatistics())
                        .mapToDouble(own ->
                                own.getMin() < own.getMax() || own.getCount() == 0 ? 1 : 1.0 / (double) own.getCount())
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Each city as one tract with the means of its own. */
    public IndexData aggregated() {
        int[][] members = members();
        double[][] means = Arrays.stream(values)
                .map(indicator -> Arrays.stream(members)
                        .mapToDouble(own -> Arrays.stream(Vectors.select(indicator, own))
                                .filter(Double::isFinite)
                                .average()
                                .orElse(Double.NaN))
                        .toArray())
                .toArray(double[][]::new);
        return new IndexData(
                indicators,
                means,
                cities,
                IntStream.range(0, members.length).toArray(),
                cityCentres(),
                new int[members.length][0]);
    }
}
