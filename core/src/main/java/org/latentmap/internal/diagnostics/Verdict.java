package org.latentmap.internal.diagnostics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Whether the draws can be trusted, judged by the worst variable. The limits are those of Vehtari et al. (2021). */
public record Verdict(Summary worstRhat, Summary worstEss, boolean approximate) {
    public static final double RHAT_LIMIT = 1.01;
    public static final double ESS_LIMIT = 400;

    public static Verdict of(List<Summary> summaries) {
        // NaN sorts last, so a diagnostic that is not available counts as the worst.
        return new Verdict(
                Collections.max(summaries, Comparator.comparingDouble(Summary::rhat)),
                Collections.max(summaries, Comparator.comparingDouble(summary -> -summary.ess())),
                false);
    }

    /** A preview never counts as converged. */
    public Verdict labelled(boolean preview) {
        return new Verdict(worstRhat, worstEss, preview);
    }

    public boolean converged() {
        return !approximate && worstRhat.converged() && worstEss.converged();
    }

    /** The verdict for someone who has not met R-hat. */
    public String inWords() {
        if (approximate) {
            return "This is an approximate preview, from a short run with coarse steps. Do not base decisions on it: run again without --quick.";
        }
        if (converged()) {
            return String.format(
                    Locale.ROOT,
                    "The fit converged: the chains agree (R-hat at most %.4f) and every parameter rests on at least"
                            + " %,d effective draws.",
                    Math.floor(worstRhat.rhat() * 1e4) / 1e4,
                    (long) worstEss.ess());
        }
        List<String> reasons = new ArrayList<>();
        if (Double.isNaN(worstRhat.rhat() + worstEss.ess())) {
            reasons.add("there are too few distinct draws to judge it");
        }
        if (worstRhat.rhat() >= RHAT_LIMIT) {
            reasons.add(String.format(
                    Locale.ROOT,
                    "the chains disagree about %s (R-hat %.3f, which should be below 1.01)",
                    worstRhat.variable(),
                    worstRhat.rhat()));
        }
        if (worstEss.ess() <= ESS_LIMIT) {
            reasons.add(worstEss.variable() + " rests on only " + (long) worstEss.ess()
                    + " effective draws (more than 400 are needed)");
        }
        return "The fit did not converge: " + String.join(", and ", reasons)
                + ". Do not base decisions on these results. Allow more time or more draws, or use fewer factors.";
    }
}
