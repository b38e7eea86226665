package org.latentmap.internal.engine.spifa;

import java.util.Locale;

/** What a row's scores rest on. */
enum ScoreBasis {
    FIT,
    /** It has no coordinates. */
    ANSWERS,
    /** It has no answers. */
    LOCATION,
    NONE;

    static ScoreBasis of(Respondents respondents, int row, boolean spatial) {
        boolean located = spatial && respondents.isLocated(row);
        if (respondents.answerCount(row) > 0) {
            return located || !spatial ? FIT : ANSWERS;
        }
        return located ? LOCATION : NONE;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    String reason(boolean spatial) {
        return this == ANSWERS
                ? "with no coordinates"
                : this == NONE && spatial ? "with no answers and no coordinates" : "with no answers";
    }

    String consequence(boolean clustered) {
        return this == NONE
                ? "Their scores are empty."
                : "Their scores rest on their " + label()
                        + (clustered ? ", and on their cluster if the fit has it." : " alone.");
    }
}
