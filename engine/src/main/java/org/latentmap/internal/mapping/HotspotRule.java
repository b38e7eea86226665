package org.latentmap.internal.mapping;

import org.latentmap.api.Prediction;
import org.latentmap.internal.prediction.Threshold;
import org.latentmap.internal.text.Cells;

/** A hotspot is where the probability of lying beyond the threshold is more than the level. */
public record HotspotRule(Threshold threshold, double level) {
    /** For a model whose 0 is the survey's average. */
    public static HotspotRule fromZero(Prediction wanted) {
        return measured(wanted, false);
    }

    /** For a model whose 0 may lie off the survey's average. The flag is its default for what the threshold is measured from. */
    public static HotspotRule of(Prediction wanted, boolean usuallyFromSurvey) {
        boolean fromSurvey = wanted.threshold()
                .origin()
                .map(origin -> switch (origin) {
                    case SURVEY -> true;
                    case MODEL -> false;
                })
                .orElse(usuallyFromSurvey);
        return measured(wanted, fromSurvey);
    }

    private static HotspotRule measured(Prediction wanted, boolean fromSurvey) {
        return new HotspotRule(
                new Threshold(wanted.threshold().value(), wanted.threshold().isBelow(), fromSurvey),
                wanted.hotspotLevel());
    }

    /** Such as "above 0 with a probability of more than 0.7". */
    public String inWords() {
        return threshold.inWords() + " with a probability of more than " + Cells.text(level);
    }
}
