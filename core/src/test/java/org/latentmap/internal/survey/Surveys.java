package org.latentmap.internal.survey;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.latentmap.internal.simulation.SurveySimulator;
import org.latentmap.internal.space.Layouts;
import org.latentmap.internal.space.Position;

/** Simulated surveys for tests, with items q1, q2 and so on. */
public final class Surveys {
    private Surveys() {}

    public static Survey of(SurveySimulator.Outcome outcome, List<Position> positions) {
        boolean[][] yes = outcome.answers();
        float[][] answers = new float[yes.length][yes[0].length];
        for (int j = 0; j < yes.length; j++) {
            for (int i = 0; i < yes[j].length; i++) {
                answers[j][i] = yes[j][i] ? 1 : 0;
            }
        }
        List<Item> items = IntStream.rangeClosed(1, yes.length)
                .mapToObj(j -> Item.of("q" + j, List.of("0", "1")))
                .toList();
        return new Survey(items, answers, positions, List.of(), new double[0][]);
    }

    public static List<String> items(int... numbers) {
        return Arrays.stream(numbers).mapToObj(number -> "q" + number).toList();
    }

    public static double[][] coordinates(List<Position> places) {
        return places.stream().map(place -> new double[] {place.x(), place.y()}).toArray(double[][]::new);
    }

    /** One factor with a field of sd 1 and range 250 m, and two households at each place. */
    public static Survey oneFactor(int places, double... loadings) {
        List<Position> layout = Layouts.uniform(places, 1000, 1);
        int[] placeOf = IntStream.range(0, 2 * places).map(i -> i % places).toArray();
        SurveySimulator truth = new SurveySimulator(
                new double[loadings.length],
                Arrays.stream(loadings).mapToObj(each -> new double[] {each}).toArray(double[][]::new),
                new double[] {1},
                new double[] {250},
                new double[][] {{1}});
        return of(
                truth.simulate(coordinates(layout), placeOf, new SplittableRandom(2)),
                Arrays.stream(placeOf).mapToObj(layout::get).toList());
    }
}
