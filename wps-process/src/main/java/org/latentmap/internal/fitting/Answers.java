package org.latentmap.internal.fitting;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.table.Cells;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;

/** Reads a column of yes/no answers. */
final class Answers {
    private static final Set<String> YES = Set.of("1", "true", "t", "yes", "y", "sim", "sí", "si", "oui", "ja");
    private static final Set<String> NO = Set.of("0", "false", "f", "no", "n", "não", "nao", "non", "nein");

    private Answers() {}

    static byte[] read(Table table, String item, MissingValues missing) {
        int column = table.require(item);
        Map<@Nullable Object, Byte> known = new HashMap<>();
        byte[] answers = new byte[table.size()];
        for (int row = 0; row < answers.length; row++) {
            int at = row;
            answers[row] = known.computeIfAbsent(
                    table.cell(row, column), cell -> answer(cell, missing).orElseThrow(() -> refusal(table, item, at)));
        }
        return answers;
    }

    private static Optional<Byte> answer(@Nullable Object cell, MissingValues missing) {
        if (missing.includes(cell)) {
            return Optional.of(Survey.MISSING);
        }
        OptionalDouble number = Cells.number(cell);
        String text = number.isPresent() ? Cells.text(number.getAsDouble()) : Cells.folded(cell);
        return YES.contains(text)
                ? Optional.of(Survey.YES)
                : NO.contains(text) ? Optional.of(Survey.NO) : Optional.empty();
    }

    private static BadInputException refusal(Table table, String item, int row) {
        Object cell = table.cell(row, table.require(item));
        return new BadInputException("Column " + Words.quote(item) + " has " + Words.quote(cell) + " in "
                + table.describe(row) + ", which is not an answer. Answers are 0 and 1, no and yes, or false and true."
                + " If it stands for no answer, declare it with --missing; otherwise recode the column, or leave it out"
                + " of the items.");
    }
}
