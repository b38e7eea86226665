package org.latentmap.internal.fitting;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.survey.Survey;

/**
 * Every row of a survey, whether or not the fit could use it.
 *
 * @param source the file or layer
 * @param answers by item, then row
 * @param locations null if the survey has none
 */
public record Respondents(
        String source,
        List<String> ids,
        List<String> items,
        byte[][] answers,
        @Nullable Locations locations) {

    public int size() {
        return ids.size();
    }

    int answerCount(int row) {
        return (int) Arrays.stream(answers)
                .filter(item -> item[row] != Survey.MISSING)
                .count();
    }

    boolean isLocated(int row) {
        return locations != null && locations.has(row);
    }

    /** The rows that a fit takes: those with an answer, and with coordinates if the model is spatial. */
    public int[] used(boolean spatial) {
        return IntStream.range(0, size())
                .filter(row -> answerCount(row) > 0 && (!spatial || isLocated(row)))
                .toArray();
    }

    Survey survey(boolean spatial) {
        int[] rows = used(spatial);
        byte[][] kept = new byte[items.size()][rows.length];
        for (int item = 0; item < kept.length; item++) {
            for (int i = 0; i < rows.length; i++) {
                kept[item][i] = answers[item][rows[i]];
            }
        }
        return new Survey(items, kept, spatial ? requireNonNull(locations).positions(rows) : List.of());
    }

    /** Such as "2 rows (ids 17, 203)". */
    String describe(int[] rows) {
        return Words.count(rows.length, "row") + (rows.length == 1 ? " (id " : " (ids ")
                + Words.some(Arrays.stream(rows).mapToObj(ids::get).toList(), 5) + ")";
    }
}
