package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExplainedVarianceTest {
    private static PanelData oneTime(double[] a, double[] b) {
        return new PanelData(
                List.of("a", "b"),
                Collections.nCopies(a.length, "r"),
                1,
                new double[][] {a, b},
                List.of(),
                new int[0][]);
    }

    /** The variables have variance 1 and correlation 0.6, so the first component has variance 1.6. */
    @Test
    void scoresThatCopyOneVariableExplainItAndTheSquaredCorrelationOfTheOther() {
        PanelData data = oneTime(new double[] {1, 1, -1, -1}, new double[] {1.4, -0.2, 0.2, -1.4});
        ExplainedVariance explained = ExplainedVariance.of(data, new double[][] {{3, 3, -3, -3}});

        assertThat(explained.byVariable()).containsExactly(new double[] {1, 0.36}, within(1e-8));
        assertThat(explained.byFactors()).isCloseTo(0.68, within(1e-8));
        assertThat(explained.byComponents()).isCloseTo(0.8, within(1e-8));
    }

    /**
     * The likelihood splits into that of a, whose mean square is 2, and that of the regression of b on a in the complete rows,
     * with slope 0.6 and residual variance 0.64.
     */
    @Test
    void theCovarianceWithGapsIsThatOfMaximumLikelihood() {
        double gap = Double.NaN;
        PanelData data =
                oneTime(new double[] {1, 1, -1, -1, 2, -2, gap}, new double[] {1.4, -0.2, 0.2, -1.4, gap, gap, gap});
        assertThat(PrincipalComponents.of(data).covariance().data)
                .containsExactly(new double[] {2, 1.2, 1.2, 0.72 + 0.64}, within(1e-3));
    }
}
