package org.latentmap.internal.formats;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;

/**
 * Reads the numbers in one column of text that have a decimal comma or separators of thousands. A cell such as 1,234 could
 * have either, so it is read only where the column or the file shows which is meant. Otherwise it stays text.
 */
record LocalNumbers(List<Table.Row> rows, int column) {
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+,\\d+([eE][+-]?\\d{1,2})?");
    private static final Pattern COMMA_OF_EITHER_KIND = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

    private static final List<Grouping> GROUPINGS = List.of(
            new Grouping(",", '.'),
            new Grouping("\\.", ','),
            new Grouping("[\\p{Zs}'\u2019]", '.'),
            new Grouping("[\\p{Zs}'\u2019]", ','));

    /**
     * One way of writing large numbers.
     *
     * @param any matches every number that has its separator of thousands
     * @param proof matches only those that have its decimal mark too, which can be read in no other way
     */
    private record Grouping(Pattern any, Pattern proof, char decimalMark) {
        Grouping(String separator, char decimalMark) {
            this(pattern(separator, decimalMark, "?"), pattern(separator, decimalMark, ""), decimalMark);
        }

        private static Pattern pattern(String separator, char decimalMark, String decimalsQuantifier) {
            return Pattern.compile(
                    "[+-]?[1-9]\\d{0,2}(" + separator + "\\d{3}){1,6}([" + decimalMark + "]\\d+)" + decimalsQuantifier);
        }

        String plain(String number) {
            return number.replaceAll("[^\\d+" + decimalMark + "-]", "").replace(',', '.');
        }
    }

    /** Replaces such cells by {@link Cells.Spelled}. Spreadsheets write semicolons where the comma is the decimal mark. */
    void read(boolean semicolons) {
        List<Table.Row> candidates = rows.stream().filter(this::mayBeLocal).toList();
        List<Grouping> shown = GROUPINGS.stream()
                .filter(grouping -> !matching(candidates, grouping.proof()).isEmpty())
                .toList();
        if (shown.size() == 1) {
            Grouping grouping = shown.get(0);
            replace(matching(rows, grouping.any()), grouping::plain);
        }
        List<Table.Row> withComma = matching(candidates, DECIMAL_COMMA);
        boolean commaIsDecimal = shown.isEmpty()
                ? semicolons || matching(withComma, COMMA_OF_EITHER_KIND).size() < withComma.size()
                : shown.stream().allMatch(grouping -> grouping.decimalMark() == ',');
        if (commaIsDecimal) {
            replace(withComma, text -> text.replace(',', '.'));
        }
    }

    /** A quick test, which spares most cells the patterns. */
    private boolean mayBeLocal(Table.Row row) {
        return row.cells()[column] instanceof String cell
                && (cell.indexOf(',') > 0
                        || (cell.indexOf('.') > 4 && !Character.isDigit(cell.charAt(cell.indexOf('.') - 4))));
    }

    private List<Table.Row> matching(List<Table.Row> among, Pattern pattern) {
        return among.stream()
                .filter(row -> row.cells()[column] instanceof String cell
                        && pattern.matcher(Cells.text(cell)).matches())
                .toList();
    }

    private void replace(List<Table.Row> found, UnaryOperator<String> toPlainNumber) {
        for (Table.Row row : found) {
            String text = Cells.text(row.cells()[column]);
            row.cells()[column] = new Cells.Spelled(text, Double.parseDouble(toPlainNumber.apply(text)));
        }
    }
}
