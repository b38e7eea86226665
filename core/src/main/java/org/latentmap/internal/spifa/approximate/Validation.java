package org.latentmap.internal.spifa.approximate;

import java.util.List;
import org.latentmap.internal.numeric.Vectors;

/**
 * The result of the {@link HoldOut} check. {@link SkillTally} defines skill.
 *
 * @param clusters how many were held out
 * @param items in the survey's order
 * @param intervals how many 95% intervals were checked, of which {@code covered} held
 */
public record Validation(int clusters, Scores overall, List<Scores> items, int intervals, int covered) {
    /** A skill or a difference of skills, with its standard error over the held-out clusters. */
    public record Skill(double value, double se) {
        /** The sum of independent parts. */
        static Skill ofParts(double[] parts) {
            double se = Math.sqrt(parts.length * Vectors.variance(parts));
            if (!Double.isFinite(se)) {
                throw new IllegalStateException("A held-out answer has no finite score.");
            }
            return new Skill(Vectors.sum(parts), se);
        }

        /** Whether it is so many standard errors above 0. */
        public boolean isClear(double errors) {
            return value > errors * se;
        }
    }

    /**
     * The skills for one item, or for all.
     *
     * @param answers how many were held out
     * @param factors of the factor model alone
     * @param attainable with the items' own fields and curves
     * @param fromItems the second less the first
     * @param fromPlace the attainable skill, less that of the covariates with no field
     */
    public record Scores(int answers, Skill factors, Skill attainable, Skill fromItems, Skill fromPlace) {}

    public Validation {
        items = List.copyOf(items);
    }

    public double coverage() {
        return (double) covered / intervals;
    }
}
