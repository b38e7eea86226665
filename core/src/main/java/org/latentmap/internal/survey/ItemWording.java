package org.latentmap.internal.survey;

import java.util.Optional;

/**
 * How reports and maps speak of an item.
 *
 * @param type the name of its type, with any transform, such as "continuous (log)"
 * @param surface what follows its name in the files and columns of its map, such as "expected"
 * @param mapTitle the title of that map
 * @param curveNote a sentence that explains its characteristic curve, where the report's general one does not
 * @param explorationNote a sentence on what stands in for its answers in an exploration, if anything does
 * @param table the report's table in which one of its parameters is shown, if any
 */
public record ItemWording(
        String type,
        String surface,
        String mapTitle,
        Optional<String> curveNote,
        Optional<String> explorationNote,
        Optional<TableRow> table) {
    /** An item's variable in a table. The items that give the same title share one table. */
    public record TableRow(String title, String explanation, String variable) {}

    /** For an item whose map is its expected answer, and of which the report says nothing more. */
    static ItemWording plain(Item item, String type) {
        return new ItemWording(
                type, "expected", "Expected " + item.name(), Optional.empty(), Optional.empty(), Optional.empty());
    }
}
