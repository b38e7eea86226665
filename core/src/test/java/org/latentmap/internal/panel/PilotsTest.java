package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.sampler.Preconditioner;

class PilotsTest {
    @Test
    void chainsStartInEveryWellSupportedModeAndInNoMinorOne() {
        Pilot best = pilot(0, -100);
        Pilot sameMode = pilot(1, -101);
        Pilot rival = pilot(20, -105);
        Pilot minor = pilot(-30, -110);
        assertThat(Pilots.wellSupported(List.of(minor, sameMode, best, rival))).containsExactly(best, rival, sameMode);
    }

    private static Pilot pilot(double position, double logDensity) {
        PanelChain.Start start = new PanelChain.Start(
                new double[] {position}, new Preconditioner(Matrices.identity(1)), new double[0][]);
        return new Pilot(start, start.position(), logDensity, 2, new double[0][], 1, false);
    }
}
