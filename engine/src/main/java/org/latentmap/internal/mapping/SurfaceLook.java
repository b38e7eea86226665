package org.latentmap.internal.mapping;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.Function;
import org.latentmap.internal.prediction.Surface;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.raster.Band;
import org.latentmap.internal.report.Section;
import org.latentmap.internal.style.Ramp;
import org.latentmap.internal.style.RasterStyle;
import org.latentmap.internal.survey.Item;

/**
 * How each surface is titled, coloured and explained.
 *
 * @param quantity what is mapped, such as "the local level"
 * @param scale a sentence on what its values mean
 * @param partial whether the model has covariates whose effects are left out
 * @param effort the column for one unit of which counts are mapped
 */
public record SurfaceLook(
        Threshold threshold, String quantity, String scale, boolean partial, Optional<String> effort) {
    public SurfaceLook(Threshold threshold, String quantity, String scale, boolean partial) {
        this(threshold, quantity, scale, partial, Optional.empty());
    }

    public static SurfaceLook ofFactors(
            Threshold threshold,
            boolean householdNoise,
            boolean standardized,
            boolean partial,
            Optional<String> effort) {
        return new SurfaceLook(
                threshold,
                householdNoise ? "a new respondent's score" : "the local level",
                "0 is the model's long-run average"
                        + (standardized ? ", and 1 is one standard deviation of scores." : "."),
                partial,
                effort);
    }

    /** The neutral colour is at what the threshold is measured from. */
    RasterStyle style(String factor, Surface surface, double surveyAverage, Function<Surface, Band> bands) {
        double centre = threshold.fromSurvey() ? surveyAverage : 0;
        Ramp ramp = switch (surface) {
            case EXCEEDANCE -> Ramp.probability();
            case SD -> {
                DoubleSummaryStatistics sd = bands.apply(Surface.SD).statistics();
                yield sd.getCount() == 0 ? Ramp.sequential(0, 1) : Ramp.sequential(sd.getMin(), sd.getMax());
            }
            // Surfaces that are read side by side share their classes.
            case MEAN, MEDIAN -> diverging(centre, bands.apply(Surface.MEAN));
            case LOWER, UPPER -> diverging(centre, bands.apply(Surface.LOWER), bands.apply(Surface.UPPER));
        };
        return new RasterStyle(
                title(partial ? "the spatial part of " + factor : factor, surface), ramp, (int) Band.NODATA);
    }

    public static String answerLabel(Item item) {
        return item.likelihood().wording().surface();
    }

    RasterStyle style(Item item, Band band) {
        DoubleSummaryStatistics values = band.statistics();
        String title = item.likelihood().wording().mapTitle()
                + effort.filter(column -> item.likelihood().takesEffort())
                        .map(column -> " per unit of " + column)
                        .orElse("");
        double smallest = values.getCount() == 0 ? 0 : values.getMin();
        double largest = values.getCount() == 0 ? 1 : values.getMax();
        return new RasterStyle(
                title,
                answerLabel(item).equals("probability")
                        ? Ramp.shares(smallest, largest)
                        : Ramp.spanning(smallest, largest),
                (int) Band.NODATA);
    }

    String answerMeaning() {
        return "The average answer of respondents at each place"
                + (partial ? ", with the covariates' effects at their average in the survey." : ".");
    }

    private static Ramp diverging(double centre, Band... bands) {
        Ramp aboutZero = Ramp.diverging(Arrays.stream(bands)
                .map(Band::statistics)
                .mapToDouble(values -> Math.max(centre - values.getMin(), values.getMax() - centre))
                .max()
                .orElseThrow());
        BigDecimal shift = BigDecimal.valueOf(centre).setScale(2, RoundingMode.HALF_EVEN);
        return new Ramp(
                aboutZero.breaks().stream()
                        .map(each -> each.add(shift).stripTrailingZeros())
                        .toList(),
                aboutZero.colours());
    }

    public String title(String factor, Surface surface) {
        return switch (surface) {
            case EXCEEDANCE -> "Probability that " + factor + " is " + threshold.inWords();
            case MEAN -> "Mean of " + factor;
            case MEDIAN -> "Median of " + factor;
            case SD -> "Uncertainty (sd) of " + factor;
            case LOWER -> "Lower 95% bound of " + factor;
            case UPPER -> "Upper 95% bound of " + factor;
        };
    }

    /** With the survey's average, if the threshold is measured from it. */
    String meaning(Surface surface, double surveyAverage) {
        return meaning(surface)
                + (threshold.fromSurvey() && surface != Surface.SD
                        ? " The survey's average is about " + Section.fixed(surveyAverage, 2) + "."
                        : "");
    }

    public String meaning(Surface surface) {
        return switch (surface) {
            case EXCEEDANCE ->
                "How sure the survey is that " + quantity + " is " + threshold.inWords()
                        + ". Orange is likely, purple unlikely, and white undecided.";
            case MEAN, MEDIAN -> "The best estimate of " + quantity + ". " + scale;
            case SD -> "How far " + quantity + " may be from its estimate. It grows where the data are few.";
            case LOWER -> "With probability 0.975, " + quantity + " is above this. " + scale;
            case UPPER -> "With probability 0.975, " + quantity + " is below this. " + scale;
        };
    }
}
