package org.latentmap.internal.fitformat;

import java.util.List;

/**
 * The result of a fit's hold-out check, from version 4 on.
 *
 * @param clusters how many were held out
 * @param items in the order of the fit's items
 * @param intervals how many 95% intervals were checked, of which {@code covered} held
 */
public record StoredValidation(int clusters, Scores overall, List<Scores> items, int intervals, int covered) {
    /** A skill, or a difference of two, with its standard error. */
    public record StoredSkill(double value, double se) {}

    /** The skill of the factors, that with the items' own fields, and what those fields and what place add. */
    public record Scores(
            int answers, StoredSkill factors, StoredSkill attainable, StoredSkill fromItems, StoredSkill fromPlace) {}
}
