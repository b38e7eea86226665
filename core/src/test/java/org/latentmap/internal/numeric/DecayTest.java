package org.latentmap.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class DecayTest {
    @Test
    void itIsTheExponential() {
        for (int i = -100; i < 110_000; i++) {
            double x = i * 0.001;
            assertThat(Decay.of(x) / Math.exp(-x)).isCloseTo(1, within(1e-13));
        }
        assertThat(Decay.of(Double.POSITIVE_INFINITY)).isZero();
    }
}
