package org.latentmap.internal.engine.items;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.catalogue.Input;
import org.latentmap.internal.items.Answers;
import org.latentmap.internal.numeric.Matrices;
import org.latentmap.internal.operations.TableInputs;
import org.latentmap.internal.reading.CovariateReader;
import org.latentmap.internal.reading.ItemColumn;
import org.latentmap.internal.reading.ItemOptions;
import org.latentmap.internal.reading.ItemReader;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.survey.Covariate;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.table.ColumnList;
import org.latentmap.internal.table.Labels;
import org.latentmap.internal.table.Table;

/**
 * Answers as a table gives them: one in each row, or a column for each item.
 *
 * @param rows each answer's row in the table
 * @param items of every row, in a table with one answer in each; else null
 */
public record AnswerTable(
        Answers answers, int[] rows, @Nullable Labels items) {
    private static final int MAX_ITEMS = 20_000;

    private static final Input<String> PERSON = Input.text(
            "person",
            Input.Kind.COLUMN,
            "Person column",
            "Who answered. With a column for each item, it may be left out.");
    public static final Input<String> ITEM =
            Input.text("item", Input.Kind.COLUMN, "Item column", "What was answered, such as a photograph.");
    private static final Input<String> RESPONSE =
            Input.text("response", Input.Kind.COLUMN, "Response column", "The answer: right or wrong, or a category.");
    private static final Input<String> COLUMNS = Input.text(
            "items",
            Input.Kind.COLUMNS,
            "Columns of items",
            "Instead of item and response, for a table with a row for each person.");
    private static final Input<String> COVARIATES = Input.text(
            "covariates",
            Input.Kind.COLUMNS,
            "Covariates",
            "Columns that help explain an answer. Each item has its own slope on them.");
    private static final Input<String> LEVELS = Input.text(
                    "levels",
                    Input.Kind.TEXT,
                    "Answer labels",
                    "From low to high, such as wrong,partly,right. The first is the reference of unordered ones.")
            .advanced();
    private static final Input<Boolean> UNORDERED = Input.flag(
                    "unordered",
                    "Unordered categories",
                    "The answers have no order. Labels that cannot be ranked are taken so anyway.")
            .advanced();
    public static final List<Input<?>> INPUTS = List.of(PERSON, ITEM, RESPONSE, COLUMNS, COVARIATES, LEVELS, UNORDERED);

    private record Read(ItemColumn column, boolean ordered) {}

    public static AnswerTable read(Table table, Arguments arguments, Consumer<String> warn) {
        boolean wide = arguments.has(COLUMNS);
        if (wide
                ? arguments.has(ITEM) || arguments.has(RESPONSE)
                : !Stream.of(PERSON, ITEM, RESPONSE).allMatch(arguments::has)) {
            throw new BadInputException(
                    "Give --person, --item and --response for a table with one answer in each row, or else --items for one with a column for each item. The columns of "
                            + table.name() + " are " + Words.some(table.columnNames(), 40) + ".");
        }
        Labels persons = arguments
                .find(PERSON)
                .map(column -> Labels.read(table, column, "person", warn))
                .orElseGet(() -> new Labels(
                        IntStream.rangeClosed(1, table.size())
                                .mapToObj(String::valueOf)
                                .toList(),
                        IntStream.range(0, table.size()).toArray()));
        Labels items = wide ? null : Labels.read(table, arguments.get(ITEM), "item", warn);
        List<String> names = items == null ? ColumnList.expand(table, arguments.get(COLUMNS)) : items.names();
        if (names.size() < 3 || names.size() > MAX_ITEMS || persons.names().size() < 2) {
            throw new BadInputException(table.name() + " has " + Words.count(names.size(), "item") + " and "
                    + Words.count(persons.names().size(), "person") + ". The model takes 3 to "
                    + Words.count(MAX_ITEMS, "item") + ", and 2 or more persons. Check the columns named.");
        }
        Read read = wide
                ? stacked(table, names, arguments, warn)
                : responses(table, arguments.get(RESPONSE), arguments, warn);
        float[] values = read.column().answers();
        int[] given = IntStream.range(0, values.length)
                .filter(cell -> !Float.isNaN(values[cell]))
                .toArray();
        int[] categories = Arrays.stream(given).map(cell -> (int) values[cell]).toArray();
        if (Arrays.stream(categories).distinct().count() < 2) {
            throw new BadInputException(
                    "The answers in " + table.name() + " are all the same, or missing. Check the columns named.");
        }
        int[] rows = Arrays.stream(given).map(cell -> cell % table.size()).toArray();
        BitSet answered = new BitSet();
        Arrays.stream(rows).forEach(answered::set);
        List<Integer> blank = IntStream.range(0, table.size())
                .filter(row -> !answered.get(row))
                .mapToObj(row -> row + 1)
                .toList();
        if (!blank.isEmpty()) {
            warn.accept("Left out for having no answer: " + Words.count(blank.size(), "row") + " (" + Words.some(blank)
                    + ").");
        }
        Map<String, double[]> design = design(table, rows, answered.stream().toArray(), arguments, warn);
        return new AnswerTable(
                new Answers(
                        persons.names(),
                        names,
                        read.column().item().labels(),
                        read.ordered(),
                        Arrays.stream(rows).map(row -> persons.of()[row]).toArray(),
                        Arrays.stream(given)
                                .map(cell -> items == null ? cell / table.size() : items.of()[cell])
                                .toArray(),
                        categories,
                        List.copyOf(design.keySet()),
                        design.values().toArray(double[][]::new)),
                rows,
                items);
    }

    private static Read responses(Table table, String column, Arguments arguments, Consumer<String> warn) {
        ItemReader reader = new ItemReader(table, column, TableInputs.missingValues(arguments), warn);
        boolean ordered = !arguments.get(UNORDERED);
        if (!ordered && !arguments.has(LEVELS)) {
            return new Read(reader.unordered(), false);
        }
        ItemColumn read;
        try {
            read = reader.read(new ItemOptions(
                    null, ItemReader.scales(arguments.find(LEVELS).orElse("")), true, false));
        } catch (BadInputException e) {
            if (arguments.has(LEVELS) || !reader.holdsOnlyLabels()) {
                throw e;
            }
            ItemColumn labels = reader.unordered();
            warn.accept("The answers were taken as unordered categories, against "
                    + Words.quote(labels.item().labels().get(0)) + ": "
                    + Words.some(labels.item().labels(), 30) + ". If they have an order, give it with --levels.");
            return new Read(labels, false);
        }
        if (read.item().type() == Item.Type.CONTINUOUS) {
            throw new BadInputException(
                    "Column " + Words.quote(column) + " of " + table.name()
                            + " holds measurements, and this model takes categories. Group them, or list the categories with --levels.");
        }
        return new Read(read, ordered);
    }

    /** All items share one set of categories, so their columns are read end to end. */
    private static Read stacked(Table table, List<String> names, Arguments arguments, Consumer<String> warn) {
        // Each column is first read alone, so that a stray value is named by its own column and row.
        names.forEach(name -> responses(table, name, arguments, warning -> {}));
        List<Table.Row> rows = names.stream()
                .mapToInt(table::require)
                .boxed()
                .flatMap(column -> table.rows().stream()
                        .map(row -> new Table.Row(new @Nullable Object[] {row.cells()[column]}, null, row.line())))
                .toList();
        return responses(
                new Table(
                        table.name() + ", stacked",
                        List.of(new Table.Column("answers", Object.class)),
                        rows,
                        null,
                        List.of()),
                "answers",
                arguments,
                warn);
    }

    /** The regression's columns by name, with an entry for each answer. */
    private static Map<String, double[]> design(
            Table table, int[] rows, int[] used, Arguments arguments, Consumer<String> warn) {
        CovariateReader reader = new CovariateReader(table, TableInputs.missingValues(arguments));
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (String name : ColumnList.expand(table, arguments.find(COVARIATES).orElse(""))) {
            Covariate covariate = reader.define(name, null, used);
            double[] values = reader.values(name, covariate.levels(), row -> false);
            long gaps =
                    Arrays.stream(used).filter(row -> Double.isNaN(values[row])).count();
            if (gaps > 0) {
                warn.accept("Covariate " + Words.quote(name) + " is missing in " + Words.count(gaps, "row")
                        + ". Its average stands in for it there, which weakens its effect.");
            }
            double[][] expanded = Matrices.transposed(Arrays.stream(rows)
                    .mapToObj(row -> covariate.expand(values[row]))
                    .toArray(double[][]::new));
            IntStream.range(0, expanded.length)
                    .forEach(column -> columns.put(covariate.columnName(column), expanded[column]));
        }
        return columns;
    }
}
