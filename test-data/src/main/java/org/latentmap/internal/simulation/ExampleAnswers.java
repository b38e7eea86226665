package org.latentmap.internal.simulation;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The simulated answers in test-data/example: 60 volunteers each name the animal in about 20 of 40 cameras' photographs. */
public final class ExampleAnswers {
    private static final int CAMERAS = 40;

    private ExampleAnswers() {}

    /** Photographs are hardest in a thicket in the north-west, and at night. */
    public static String csv() {
        RandomGenerator random = new SplittableRandom(3);
        double[] east = random.doubles(CAMERAS).toArray();
        double[] north = random.doubles(CAMERAS).toArray();
        double[] difficulty = IntStream.range(0, CAMERAS)
                .mapToDouble(j -> random.nextGaussian(
                        3 * Math.exp(-8 * (Math.pow(east[j] - 0.3, 2) + Math.pow(north[j] - 0.7, 2))) - 1.2, 0.3))
                .toArray();
        StringBuilder csv = new StringBuilder("volunteer,camera,lon,lat,species,night,correct\n");
        for (int person = 1; person <= 60; person++) {
            double ability = random.nextGaussian();
            for (int j = 0; j < CAMERAS; j++) {
                int night = random.nextInt(2);
                if (random.nextBoolean()) {
                    csv.append(String.format(
                            Locale.ROOT,
                            "v%02d,c%02d,%.4f,%.4f,%s,%d,%d\n",
                            person,
                            j + 1,
                            -27.3 + 0.1 * east[j],
                            4.1 + 0.1 * north[j],
                            j % 2 == 0 ? "deer" : "boar",
                            night,
                            random.nextDouble() * (1 + Math.exp(difficulty[j] + 0.8 * night - 0.4 - ability)) < 1
                                    ? 1
                                    : 0));
                }
            }
        }
        return csv.toString();
    }
}
