package org.latentmap.internal.simulation;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The simulated food survey in test-data/example: a town on two banks of a river, with two factors. */
public final class ExampleSurvey {
    private static final String HEADER =
            "id,lon,lat,worried,few_foods,smaller_meals,skipped_meal,went_hungry,child_hungry,"
                    + "bought_on_credit,borrowed_food,sold_assets,ate_seed_stock";
    private static final int CHILD_ITEM = 5;
    private static final int PLACES = 360;
    private static final int HOUSEHOLDS = 420;

    /** In the open Atlantic, so that nobody takes the town for a real one. */
    private static final double LONGITUDE = -27.2;

    private static final double LATITUDE = 4.1;

    private static final SurveySimulator MODEL = new SurveySimulator(
            new double[] {0.9, 0.6, 0.1, -0.4, -0.9, -1.3, 0.4, -0.2, -0.8, -1.1},
            new double[][] {
                {1.0, 0}, {1.2, 0}, {1.5, 0}, {1.4, 0}, {1.3, 0}, {1.1, 0}, {0, 1.0}, {0, 1.3}, {0, 1.1}, {0, 0.9}
            },
            new double[] {1.0, 0.7},
            new double[] {600, 400},
            new double[][] {{1, 0.5}, {0.5, 1}});

    private ExampleSurvey() {}

    public static String csv() {
        RandomGenerator random = new SplittableRandom(1);
        double[][] places = new double[PLACES][];
        for (int i = 0; i < PLACES; i++) {
            double along = random.nextDouble(-1, 1);
            double fromRiver =
                    (60 + 620 * random.nextDouble() * Math.sqrt(1.1 - along * along)) * (random.nextBoolean() ? 1 : -1);
            places[i] = new double[] {1900 * along, 380 * Math.sin(2.6 * along) + fromRiver};
        }
        int[] placeOf = IntStream.range(0, HOUSEHOLDS)
                .map(i -> i < PLACES ? i : random.nextInt(PLACES))
                .toArray();
        boolean[][] answers = MODEL.simulate(places, placeOf, random).answers();

        StringBuilder csv = new StringBuilder(HEADER).append('\n');
        for (int i = 0; i < HOUSEHOLDS; i++) {
            double[] place = places[placeOf[i]];
            csv.append(String.format(
                    Locale.ROOT, "%d,%.5f,%.5f", i + 1, LONGITUDE + place[0] / 111_036, LATITUDE + place[1] / 110_580));
            boolean childless = random.nextDouble() < 0.15;
            for (int j = 0; j < answers.length; j++) {
                csv.append(',').append(j == CHILD_ITEM && childless ? "NA" : answers[j][i] ? "1" : "0");
            }
            csv.append('\n');
        }
        return csv.toString();
    }
}
