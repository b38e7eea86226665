package org.latentmap.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogPhiTest {
    /** From R 4.2.2: pnorm(x, log.p = TRUE), and exp(dnorm(x, log = TRUE) - that). */
    @ParameterizedTest
    @CsvSource({
        "-40, -804.608442014, 40.0249688472",
        "-11.99, -75.2899005261, 12.072280936",
        "-3.3, -7.63461614807, 3.56326626668",
        "-0.01, -0.701157893444, 0.804261640077",
        "0.77, -0.249294971198, 0.380566798709",
        "4.2, -1.334583807e-05, 5.894385441e-05",
        "20, 0, 0",
    })
    void matchesR(double x, double value, double slope) {
        assertThat(LogPhi.value(x)).isCloseTo(value, within(1e-9));
        assertThat(LogPhi.slope(x)).isCloseTo(slope, within(1e-7));
    }

    @Test
    void tableKeepsItsStatedErrorEverywhere() {
        for (double x = -14; x < 11; x += 0.0037) {
            assertThat(LogPhi.value(x)).isCloseTo(StandardNormal.logCdf(x), within(1e-9));
            assertThat(LogPhi.slope(x)).isCloseTo(StandardNormal.logCdfSlope(x), within(1e-7));
        }
    }

    @Test
    void notANumberIsPassedOn() {
        assertThat(LogPhi.value(Double.NaN)).isNaN();
    }
}
