package org.latentmap.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class VerdictTest {
    private static final Diagnostic GOOD = new Diagnostic("good", 1.009, 401);

    private static Verdict of(int chains, int divergences, Diagnostic... all) {
        return Verdict.of(List.of(all), chains, 1000, divergences, Verdict.Subject.SIMPLE);
    }

    @Test
    void namesTheWorstQuantities() {
        Verdict verdict = of(4, 0, new Diagnostic("a", 1.05, 900), new Diagnostic("b", 1.0, 120));
        assertThat(verdict.converged()).isFalse();
        assertThat(verdict.inWords()).contains("the chains disagree about a (R-hat 1.050", "b rests on only 120");
        assertThat(of(4, 0, GOOD).converged()).isTrue();
    }

    @Test
    void aDiagnosticThatIsNotAvailableIsTheWorst() {
        Diagnostic stuck = new Diagnostic("good", Double.NaN, Double.NaN);
        assertThat(of(4, 0, GOOD, stuck).inWords()).contains("did not converge", "too few distinct draws");
        assertThat(Diagnostic.worstByName(List.of(GOOD, stuck, GOOD)))
                .singleElement()
                .matches(worst -> !worst.passes());
    }

    @Test
    void manyDivergencesDenyConvergenceAndAFewAreMentioned() {
        assertThat(of(4, 41, GOOD).converged()).isFalse();
        assertThat(of(4, 41, GOOD).inWords()).contains("did not converge", "41 of 4,000 draws", "longer --warmup");
        assertThat(of(4, 3, GOOD).inWords()).contains("The fit converged", "3 of 4,000 draws");
    }

    @Test
    void oneChainIsNotSaidToAgreeWithOthers() {
        assertThat(of(1, 0, GOOD).inWords())
                .contains("halves of the one chain agree")
                .doesNotContain("chains agree");
        assertThat(of(1, 0, new Diagnostic("a", 1.05, 900)).inWords()).doesNotContain("chains");
    }

    @Test
    void fewerFactorsAreAdvisedOnlyIfThereAreSeveral() {
        List<Diagnostic> failed = List.of(new Diagnostic("a", 1.05, 900));
        assertThat(Verdict.of(failed, 4, 1000, 0, new Verdict.Subject(1, false)).inWords())
                .doesNotContain("factors");
        assertThat(Verdict.of(failed, 4, 1000, 0, new Verdict.Subject(2, false)).inWords())
                .contains("fewer factors");
    }

    @Test
    void aPreviewNeverCountsAsConverged() {
        Verdict preview = Verdict.of(List.of(GOOD), 4, 1000, 0, new Verdict.Subject(1, true));
        assertThat(preview.converged()).isFalse();
        assertThat(preview.inWords()).contains("approximate preview");
    }
}
