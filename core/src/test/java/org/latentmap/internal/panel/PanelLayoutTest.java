package org.latentmap.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.sampler.Monitored;

class PanelLayoutTest {
    @ParameterizedTest
    @CsvSource({"20, 6", "120, 6", "1412, 4", "40, 40", "3, 4", "5, 22", "2, 30"})
    void theMonitoredScoresCoverAsManyRegionsAndTimesAsTheyCan(int regions, int times) {
        PanelData data = new PanelData(
                List.of("a", "b"), Collections.nCopies(regions, "r"), times, new double[0][], List.of(), new int[0][]);
        PanelLayout layout = new PanelLayout(
                data, new PanelModel(List.of(0), 1, false, PanelModel.Spatial.NONE, PanelModel.Errors.FRESH, 2));
        List<Integer> cells = layout.monitored().stream()
                .map(score -> score.entry() - layout.score(0, 0, 0))
                .toList();

        assertThat(cells).doesNotHaveDuplicates().hasSize(Math.min(Monitored.PER_KIND, regions * times));
        assertThat(cells.stream().map(cell -> cell % regions).distinct())
                .hasSize(Math.min(Monitored.PER_KIND, regions));
        assertThat(cells.stream().map(cell -> cell / regions).distinct())
                .hasSize(Math.min(Monitored.PER_KIND, times))
                .allMatch(time -> time < times);
    }
}
