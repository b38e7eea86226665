package org.latentmap.internal.simulation;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.random.RandomGenerator;

/** The simulated tracts and panel in test-data/example: six towns of 20 square tracts, the first of them through time. */
public final class ExampleAreas {
    private static final List<String> TOWNS = List.of("Norte", "Porto", "Serra", "Vale", "Lago", "Praia");
    private static final int ACROSS = 5;
    private static final int TRACTS = 20;
    private static final double SIDE = 0.01;

    private ExampleAreas() {}

    private static String id(int town, int tract) {
        return String.format(Locale.ROOT, "%02d%02d", town + 1, tract + 1);
    }

    /** Vulnerability rises to the north-east, between the towns and within each. */
    public static String tracts() {
        RandomGenerator random = new SplittableRandom(1);
        StringJoiner features =
                new StringJoiner(",\n", "{\"type\": \"FeatureCollection\", \"features\": [\n", "\n]}\n");
        for (int town = 0; town < TOWNS.size(); town++) {
            int column = town % 3;
            int row = town / 3;
            double effect = 0.5 * (column + row - 1.5) + random.nextGaussian(0, 0.2);
            for (int tract = 0; tract < TRACTS; tract++) {
                int x = tract % ACROSS;
                int y = tract / ACROSS;
                double index = effect + 0.2 * (x + y - 3.5) + random.nextGaussian(0, 0.3);
                double west = -27.3 + 0.07 * column + SIDE * x;
                double south = 4.1 + 0.065 * row + 0.01 * column + SIDE * y;
                features.add(String.format(
                        Locale.ROOT,
                        "{\"type\": \"Feature\", \"properties\": {\"id\": \"%s\", \"town\": \"%s\", \"illiteracy\": %.1f, \"crowding\": %.1f, \"no_sewer\": %.1f, \"income\": %.0f}, \"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[[%7$.3f, %8$.3f], [%9$.3f, %8$.3f], [%9$.3f, %10$.3f], [%7$.3f, %10$.3f], [%7$.3f, %8$.3f]]]}}",
                        id(town, tract),
                        TOWNS.get(town),
                        random.nextGaussian(12 + 3 * index, 1.2),
                        random.nextGaussian(25 + 6 * index, 4),
                        random.nextGaussian(40 + 9 * index, 7),
                        random.nextGaussian(900 - 150 * index, 110),
                        west,
                        south,
                        west + SIDE,
                        south + SIDE));
            }
        }
        return features.toString();
    }

    /** One factor with an autocorrelation of 0.8 lies behind the four variables. */
    public static String panel() {
        RandomGenerator random = new SplittableRandom(2);
        StringBuilder csv = new StringBuilder("id,year,stunting,anaemia,fever,clinic_visits\n");
        for (int tract = 0; tract < TRACTS; tract++) {
            double score = random.nextGaussian();
            for (int year = 2015; year <= 2022; year++) {
                score = random.nextGaussian(0.8 * score, 0.6);
                csv.append(String.format(
                        Locale.ROOT,
                        "%s,%d,%.1f,%.1f,%.1f,%.1f\n",
                        id(0, tract),
                        year,
                        random.nextGaussian(20 + 4 * score, 1.5),
                        random.nextGaussian(35 + 6 * score, 4),
                        random.nextGaussian(15 + 3 * score, 2.5),
                        random.nextGaussian(6 - score, 0.8)));
            }
        }
        return csv.toString();
    }
}
