package org.latentmap.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Operation;
import org.latentmap.internal.job.Allowance;
import org.latentmap.internal.job.Caller;
import org.latentmap.internal.operations.SamplingInputs;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.sampler.RunRecord;

class SamplingBudgetTest {
    private static final Operation SAMPLING =
            new Operation("sample", "", "", SamplingInputs.ALL, List.of(), (arguments, results, monitor) -> {});
    private static final RunRecord CUT_SHORT = new RunRecord(0, 0, 0, true, List.of());
    private static final long MEGABYTE = 1 << 20;

    private static SamplingBudget budget(Map<String, ?> options, double seconds, long megabytes) {
        return new SamplingBudget(new Arguments(
                SAMPLING, options, Caller.DESKTOP.allowing(new Allowance(1, seconds, megabytes * MEGABYTE))));
    }

    @Test
    void aTimeThatIsGivenIsSharedAndTheDefaultIsNot() {
        assertThat(budget(Map.of("max-time", 1000), Double.POSITIVE_INFINITY, 1)
                        .take(0.25)
                        .maxSeconds())
                .isBetween(200.0, 250.0);
        assertThat(budget(Map.of(), Double.POSITIVE_INFINITY, 1).take(0.25).maxSeconds())
                .isEqualTo(600);
    }

    @Test
    void aServersLimitLeavesTimeForTheResultAndIsNamed() {
        for (Map<String, ?> options :
                List.<Map<String, ?>>of(Map.of("max-time", 1e6), Map.of("draws", 1000), Map.of())) {
            SamplingBudget budget = budget(options, 500, 1);
            assertThat(budget.take(1).maxSeconds()).isBetween(200.0, 300.0);
            assertThat(budget.warnings(CUT_SHORT)).singleElement().asString().contains("500 s that this server allows");
        }
        SamplingBudget brief = budget(Map.of("max-time", 5), 500, 1);
        assertThat(brief.take(1).maxSeconds()).isLessThanOrEqualTo(5);
        assertThat(brief.warnings(CUT_SHORT)).singleElement().asString().contains("--max-time");
    }

    @Test
    void aShortRunNeedsRoomOnlyForTheDrawsThatItMakes() {
        MemoryEstimate estimate = new MemoryEstimate(0, 0, new MemoryEstimate.Kept(1000, MEGABYTE), 100);
        assertThatThrownBy(() -> budget(Map.of(), 500, 400).require(estimate))
                .hasMessageContaining("need about 2,066 MB");
        SamplingBudget brief = budget(Map.of("draws", 20), 500, 400);
        brief.require(estimate);
        assertThat(brief.take(1).drawBytes()).isEqualTo((400 - 60 - 4 * 20) * MEGABYTE);
    }

    @Test
    void aFitThatWouldNotHaveEnoughMemoryIsRefusedAndAnotherMayDrawOnlyWhatFits() {
        MemoryEstimate estimate =
                new MemoryEstimate(100 * MEGABYTE, 10 * MEGABYTE, new MemoryEstimate.Kept(100, 1000), 100);
        assertThatThrownBy(() -> budget(Map.of("chains", 64), 500, 400).require(estimate))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("allows a job 400 MB", "fewer chains");
        assertThatThrownBy(() -> budget(Map.of(), 500, 120).require(estimate))
                .hasMessageContaining("a part of the data");
        SamplingBudget budget = budget(Map.of(), 500, 400);
        budget.require(estimate);
        assertThat(budget.take(1).drawBytes()).isBetween(100 * MEGABYTE, 260 * MEGABYTE);
    }
}
