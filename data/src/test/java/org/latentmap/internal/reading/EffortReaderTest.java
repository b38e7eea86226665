package org.latentmap.internal.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.survey.Effort;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.survey.Survey;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;

class EffortReaderTest {
    private static final Item BINARY = Item.of("seen", List.of("0", "1"));

    /** The first item is answered in the first two of three rows, and a binary one in all. */
    private static Effort read(Item item, String... efforts) {
        List<Table.Row> rows = Stream.of(efforts)
                .map(cell -> new Table.Row(new Object[] {cell}, null, 0))
                .toList();
        Table table = new Table("t", List.of(new Table.Column("hours", String.class)), rows, null, List.of());
        Survey answers = new Survey(
                List.of(item, BINARY),
                new float[][] {{1, 0, Float.NaN}, {0, 1, 1}},
                List.of(),
                List.of(),
                new double[0][]);
        return new EffortReader(table, MissingValues.parse("99")).read("hours", answers);
    }

    @Test
    void onlyARowWithACountNeedsAnEffort() {
        assertThat(read(Item.count("birds"), "2", "0.5", "0").values()).containsExactly(2, 0.5, Double.NaN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "0 | has '0' in row 2 | above 0",
                "-1.5 | has '-1.5' in row 2 | above 0",
                "long | has 'long' in row 2 | above 0",
                "1e99 | has '1e99' in row 2 | 1e30",
                "`` | is missing in row 2 | has counts",
                "99 | is missing ('99') in row 2 | has counts"
            })
    void anUnusableEffortIsRefused(String cell, String found, String rule) {
        assertThatThrownBy(() -> read(Item.count("birds"), "2", cell, "1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("'hours'", found, rule, "empty the counts of that row");
    }

    @Test
    void anEffortNeedsCountsAndIsNoItem() {
        assertThatThrownBy(() -> read(Item.of("heard", List.of("0", "1")), "1", "1", "1"))
                .hasMessageContainingAll("no item is one", "--counts");
        assertThatThrownBy(() -> read(Item.count("hours"), "1", "1", "1"))
                .hasMessageContaining("both an item and the effort");
    }
}
