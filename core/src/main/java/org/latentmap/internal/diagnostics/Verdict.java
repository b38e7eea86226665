package org.latentmap.internal.diagnostics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.latentmap.internal.run.Words;

/**
 * Whether the draws can be trusted, judged by the worst quantity and by the divergent trajectories. The limits on R-hat
 * and ESS are those of Vehtari et al. (2021).
 *
 * @param draws over all chains
 */
public record Verdict(
        Diagnostic worstRhat, Diagnostic worstEss, int chains, long draws, int divergences, Subject subject) {
    /**
     * What the verdict must know of the fit, beside its draws.
     *
     * @param factors if there are several, a model with fewer is offered as a remedy
     * @param approximate whether the run was a preview, which never counts as converged
     */
    public record Subject(int factors, boolean approximate) {
        /** An exact run of a model that has no factors to spare. */
        public static final Subject SIMPLE = new Subject(1, false);
    }

    public static final double RHAT_LIMIT = 1.01;
    public static final double ESS_LIMIT = 400;

    /**
     * Above this share of divergent trajectories, the sampler may be missing part of the posterior. A few are expected,
     * since the step size is varied on purpose and a trajectory that leaves a prior's bounds counts as one.
     */
    private static final double MAX_DIVERGENT_SHARE = 0.01;

    /** Judges these quantities, from chains that each have {@code iterations} draws. */
    public static Verdict of(List<Diagnostic> all, int chains, int iterations, int divergences, Subject subject) {
        // NaN sorts last, so a diagnostic that is not available counts as the worst.
        return new Verdict(
                Collections.max(all, Comparator.comparingDouble(Diagnostic::rhat)),
                Collections.max(all, Comparator.comparingDouble(each -> -each.ess())),
                chains,
                (long) chains * iterations,
                divergences,
                subject);
    }

    public boolean approximate() {
        return subject.approximate();
    }

    /** Whether R-hat and ESS pass. Further draws are then no use, even if too many trajectories diverged. */
    public boolean hasMixed() {
        return worstRhat.passes() && worstEss.passes();
    }

    private boolean hasDiverged() {
        return divergences > MAX_DIVERGENT_SHARE * (double) draws;
    }

    public boolean converged() {
        return !approximate() && hasMixed() && !hasDiverged();
    }

    /** The verdict for someone who has not met R-hat. */
    public String inWords() {
        if (approximate()) {
            return "This is an approximate preview, from a short run with coarse steps. Do not base decisions on it: run again without --quick.";
        }
        return converged()
                ? praise()
                : "The fit did not converge: " + String.join(", and ", reasons())
                        + ". Do not base decisions on these results. " + remedy();
    }

    private String compared() {
        return chains == 1 ? "the two halves of the one chain" : "the chains";
    }

    private String praise() {
        return String.format(
                        Locale.ROOT,
                        "The fit converged: %s agree (R-hat at most %.4f) and every quantity checked rests on at least"
                                + " %,d effective draws.",
                        compared(),
                        Math.floor(worstRhat.rhat() * 1e4) / 1e4,
                        (long) worstEss.ess())
                + (divergences == 0 ? "" : " The sampler lost its way in only " + divergent() + ".")
                + (chains == 1 ? " One chain cannot show that it has missed another solution; --chains 4 can." : "");
    }

    private String divergent() {
        return String.format(
                Locale.ROOT, "%,d of %s (divergences)", Math.min(divergences, draws), Words.count(draws, "draw"));
    }

    private List<String> reasons() {
        List<String> reasons = new ArrayList<>();
        if (Double.isNaN(worstRhat.rhat() + worstEss.ess())) {
            reasons.add("there are too few distinct draws to judge it");
        }
        if (worstRhat.rhat() >= RHAT_LIMIT) {
            reasons.add(String.format(
                    Locale.ROOT,
                    "%s disagree about %s (R-hat %s, which should be below 1.01)",
                    compared(),
                    worstRhat.quantity(),
                    worstRhat.rhat() < 100 ? String.format(Locale.ROOT, "%.3f", worstRhat.rhat()) : "above 100"));
        }
        if (worstEss.ess() <= ESS_LIMIT) {
            reasons.add(worstEss.quantity() + " rests on only " + Words.count((long) worstEss.ess(), "effective draw")
                    + " (more than 400 are needed)");
        }
        if (hasDiverged()) {
            reasons.add("the sampler lost its way in " + divergent() + ", so the intervals may be too narrow");
        }
        return reasons;
    }

    private String remedy() {
        return (hasDiverged() ? "Try a longer --warmup" : "Allow more time or more draws")
                + (subject.factors() > 1 ? ", or use fewer factors." : ".");
    }
}
