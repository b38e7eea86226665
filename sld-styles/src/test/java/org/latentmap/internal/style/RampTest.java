package org.latentmap.internal.style;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RampTest {
    /** Full protanopia, deuteranopia and tritanopia in linear RGB: Machado, Oliveira and Fernandes (2009). */
    private static final double[][] DEFICIENCIES = {
        {0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998},
        {0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.011820, 0.042940, 0.968881},
        {1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.303900}
    };

    @Test
    void divergingRampIsNeutralAtZero() {
        Ramp ramp = Ramp.diverging(1.05);
        assertThat(ramp.label(ramp.classOf(0))).isEqualTo("-0.1 to 0.1");
        assertThat(ramp.hex(ramp.classOf(0))).isEqualTo("#f7f7f7");
        assertThat(ramp.label(ramp.classOf(-7))).isEqualTo("below -0.9");
        assertThat(ramp.label(ramp.classOf(0.9))).isEqualTo("0.9 and above");
    }

    @Test
    void sequentialRampEndsInTheDarkestClassAndHasNoNegativeBreak() {
        assertThat(Ramp.sequential(0.22, 0.61).breaks().toString()).isEqualTo("[0.3, 0.36, 0.42, 0.48, 0.54, 0.6]");
        assertThat(Ramp.sequential(0, 0).label(0)).isEqualTo("below 0.01");
    }

    @Test
    void colourBlindReadersCanTellAllClassesApart() {
        for (Ramp ramp : List.of(Ramp.diverging(1), Ramp.sequential(0, 1), Ramp.probability())) {
            for (double[] deficiency : DEFICIENCIES) {
                for (int i = 0; i < ramp.classes(); i++) {
                    for (int j = 0; j < i; j++) {
                        double[] first = lab(ramp.colours().get(i), deficiency);
                        double[] second = lab(ramp.colours().get(j), deficiency);
                        double difference = Math.hypot(
                                first[0] - second[0], Math.hypot(first[1] - second[1], first[2] - second[2]));
                        // Twice the just noticeable difference of 2.3 in CIELAB.
                        assertThat(difference)
                                .as(ramp.hex(i) + " and " + ramp.hex(j))
                                .isGreaterThan(4.6);
                    }
                }
            }
        }
    }

    private static double[] lab(int colour, double[] deficiency) {
        double[] linear = IntStream.of(16, 8, 0)
                .mapToDouble(shift -> ((colour >> shift) & 255) / 255.0)
                .map(value -> value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4))
                .toArray();
        double[] toWhiteScaledXyz = {0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0177, 0.1095, 0.8728};
        double[] f = Arrays.stream(times(toWhiteScaledXyz, times(deficiency, linear)))
                .map(value -> value > 0.008856 ? Math.cbrt(value) : 7.787 * value + 16.0 / 116)
                .toArray();
        return new double[] {116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])};
    }

    private static double[] times(double[] m, double[] v) {
        return IntStream.of(0, 3, 6)
                .mapToDouble(row -> Math.max(0, Math.min(1, m[row] * v[0] + m[row + 1] * v[1] + m[row + 2] * v[2])))
                .toArray();
    }
}
