package org.latentmap.internal.criteria;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.numeric.StandardNormal;

/** The expected values are those of R's loo 2.5.1, with r_eff = 1. */
class ElpdTest {
    /** Four households whose importance ratios have ever heavier tails. */
    private static final double[][] LOG_LIKELIHOOD = IntStream.range(0, 4)
            .mapToObj(i -> IntStream.range(0, 1000)
                    .mapToDouble(d -> -1
                            - (0.2 + 0.35 * i)
                                    * Math.pow(StandardNormal.quantile(((d * 617 + i * 131) % 1000 + 0.5) / 1000), 2))
                    .toArray())
            .toArray(double[][]::new);

    @Test
    void looIsRs() {
        Elpd loo = Elpd.loo(LOG_LIKELIHOOD);
        assertThat(loo.pointwise())
                .containsExactly(new double[] {-1.251462550, -2.227487170, -4.589435630, -7.922937641}, within(1e-7));
        assertThat(loo.paretoK())
                .containsExactly(new double[] {0.3912725606, 0.9185243306, 1.4408326348, 1.9592484704}, within(1e-7));
        assertThat(totals(loo)).containsExactly(new double[] {-15.991322991, 5.936678659, 10.3109485}, within(1e-7));
    }

    @Test
    void waicIsRs() {
        assertThat(totals(Elpd.waic(LOG_LIKELIHOOD)))
                .containsExactly(new double[] {-11.026582514, 3.014818547, 5.346208021}, within(1e-7));
    }

    private static double[] totals(Elpd elpd) {
        return new double[] {elpd.total(), elpd.standardError(), elpd.effectiveParameters()};
    }
}
