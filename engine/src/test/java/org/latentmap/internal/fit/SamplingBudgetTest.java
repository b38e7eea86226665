package org.latentmap.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.latentmap.api.Sampling;
import org.latentmap.internal.job.Allowance;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.sampler.RunRecord;

class SamplingBudgetTest {
    private static final Sampling DEFAULTS = Sampling.defaults();
    private static final RunRecord CUT_SHORT = new RunRecord(0, 0, 0, true, List.of());
    private static final long MEGABYTE = 1 << 20;

    private static SamplingBudget budget(Sampling options, double seconds, long megabytes) {
        return new SamplingBudget(options, 1, new Allowance(1, seconds, megabytes * MEGABYTE));
    }

    @Test
    void aTimeThatIsGivenIsSharedAndTheDefaultIsNot() {
        assertThat(budget(DEFAULTS.withMaxSeconds(1000), Double.POSITIVE_INFINITY, 1)
                        .take(0.25)
                        .maxSeconds())
                .isBetween(200.0, 250.0);
        assertThat(budget(DEFAULTS, Double.POSITIVE_INFINITY, 1).take(0.25).maxSeconds())
                .isEqualTo(600);
    }

    @Test
    void aServersLimitLeavesTimeForTheResultAndIsNamed() {
        for (Sampling options : List.of(DEFAULTS.withMaxSeconds(1e6), DEFAULTS.withDraws(1000), DEFAULTS)) {
            SamplingBudget budget = budget(options, 500, 1);
            assertThat(budget.take(1).maxSeconds()).isBetween(200.0, 300.0);
            assertThat(budget.warning(CUT_SHORT).orElseThrow().message()).contains("500 s that this server allows");
        }
        SamplingBudget brief = budget(DEFAULTS.withMaxSeconds(5), 500, 1);
        assertThat(brief.take(1).maxSeconds()).isLessThanOrEqualTo(5);
        assertThat(brief.warning(CUT_SHORT).orElseThrow().message()).contains("--max-time");
    }

    @Test
    void aShortRunNeedsRoomOnlyForTheDrawsThatItMakes() {
        MemoryEstimate estimate = new MemoryEstimate(0, 0, new MemoryEstimate.Kept(1000, MEGABYTE), 100);
        assertThatThrownBy(() -> budget(DEFAULTS, 500, 400).require(estimate))
                .hasMessageContaining("need about 2,066 MB");
        SamplingBudget brief = budget(DEFAULTS.withDraws(20), 500, 400);
        brief.require(estimate);
        assertThat(brief.take(1).drawBytes()).isEqualTo((400 - 60 - 4 * 20) * MEGABYTE);
    }

    @Test
    void aFitThatWouldNotHaveEnoughMemoryIsRefusedAndAnotherMayDrawOnlyWhatFits() {
        MemoryEstimate estimate =
                new MemoryEstimate(100 * MEGABYTE, 10 * MEGABYTE, new MemoryEstimate.Kept(100, 1000), 100);
        assertThatThrownBy(() -> budget(DEFAULTS.withChains(64), 500, 400).require(estimate))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("allows a job 400 MB", "fewer chains");
        assertThatThrownBy(() -> budget(DEFAULTS, 500, 120).require(estimate))
                .hasMessageContaining("a part of the data");
        SamplingBudget budget = budget(DEFAULTS, 500, 400);
        budget.require(estimate);
        assertThat(budget.take(1).drawBytes()).isBetween(100 * MEGABYTE, 260 * MEGABYTE);
    }
}
