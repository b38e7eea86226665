package org.latentmap.internal.mapping;

import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.style.Ramp;
import org.latentmap.internal.style.RasterStyle;
import org.latentmap.internal.table.Cells;

/** How each surface is titled, coloured and explained. */
record SurfaceLook(double threshold, boolean householdNoise, boolean standardized) {

    RasterStyle style(String factor, Surface surface, Function<Surface, Band> bands) {
        Ramp ramp = switch (surface) {
            case EXCEEDANCE -> Ramp.probability();
            case SD -> {
                DoubleSummaryStatistics sd = bands.apply(Surface.SD).statistics();
                yield sd.getCount() == 0 ? Ramp.sequential(0, 1) : Ramp.sequential(sd.getMin(), sd.getMax());
            }
            // Surfaces that are read side by side share their classes.
            case MEAN, MEDIAN -> Ramp.diverging(largest(bands.apply(Surface.MEAN)));
            case LOWER, UPPER ->
                Ramp.diverging(Math.max(largest(bands.apply(Surface.LOWER)), largest(bands.apply(Surface.UPPER))));
        };
        return new RasterStyle(title(factor, surface), ramp, (int) Band.NODATA);
    }

    private static double largest(Band band) {
        DoubleSummaryStatistics values = band.statistics();
        return Math.max(-values.getMin(), values.getMax());
    }

    private String title(String factor, Surface surface) {
        return switch (surface) {
            case EXCEEDANCE -> "Probability that " + factor + " is above " + Cells.text(threshold);
            case MEAN -> "Mean of " + factor;
            case MEDIAN -> "Median of " + factor;
            case SD -> "Uncertainty (sd) of " + factor;
            case LOWER -> "Lower 95% bound of " + factor;
            case UPPER -> "Upper 95% bound of " + factor;
        };
    }

    String meaning(Surface surface) {
        String quantity = householdNoise ? "a new respondent's score" : "the local level";
        String scale = " 0 is the model's long-run average"
                + (standardized ? ", and 1 is one standard deviation of scores." : ".");
        return switch (surface) {
            case EXCEEDANCE ->
                "How sure the survey is that " + quantity + " is above " + Cells.text(threshold)
                        + ". Orange is likely above, purple likely below, and white undecided.";
            case MEAN, MEDIAN -> "The best estimate of " + quantity + "." + scale;
            case SD -> "How far " + quantity + " may be from its estimate. It grows away from the survey points.";
            case LOWER -> "With probability 0.975, " + quantity + " is above this." + scale;
            case UPPER -> "With probability 0.975, " + quantity + " is below this." + scale;
        };
    }
}
