package org.latentmap.internal.panel;

import java.util.random.RandomGenerator;

/**
 * Each region's distribution given all others, under one posterior draw at a time. A fit does not keep the values that it
 * drew for the gaps in the data, so they are drawn again here. Serves one thread.
 */
interface RegionConditionals {
    /**
     * Takes up a draw of the variables that {@link PanelLayout#variables} names. Then draws what the fit did not keep, by so
     * many Gibbs sweeps from the values that the previous draw left.
     */
    void moveTo(ReportedDraw draw, int sweeps, RandomGenerator random);

    SeriesDistribution given(int region);
}
