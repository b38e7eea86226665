package org.latentmap.internal.reading;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.survey.Item;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;
import org.latentmap.internal.text.Cells;

/** Reads one column of answers, and tells its type from its values. docs/input.md gives the rules. */
public final class ItemReader {
    private static final int MAX_CATEGORIES = 30;

    /** Whole numbers that span no more than this are ordinal. */
    private static final int WIDEST_SCALE = 14;

    /** Answers are held as floats, which hold every whole number up to this. */
    private static final int MAX_COUNT = 1 << 24;

    private static final int FEW_VALUES = 7;
    private static final double SKEWED = 1.5;
    private static final Set<String> YES = Set.of("1", "true", "t", "yes", "y", "sim", "sí", "si", "oui", "ja");
    private static final Set<String> NO = Set.of("0", "false", "f", "no", "n", "não", "nao", "non", "nein");
    private static final Pattern MISSING_CODE = Pattern.compile("-?(8|9|66|77|88|9[6-9]|666|777|888|99[6-9]|9{4,})|-7");
    private static final Pattern NUMBERED = Pattern.compile("(\\d{1,2})\\s*[-.:=)]?\\s*\\p{L}.*");
    private static final List<List<String>> USUAL_SCALES = scales(
            "never,almost never,rarely,seldom,occasionally,sometimes,often,very often,usually,always;"
                    + "strongly disagree,disagree,somewhat disagree,neutral,neither agree nor disagree,somewhat agree,agree,strongly agree;"
                    + "none,very low,low,medium,moderate,high,very high;none,mild,moderate,severe,very severe;"
                    + "very poor,very bad,poor,bad,fair,good,very good,excellent;nunca,raramente,às vezes,a veces,frequentemente,sempre,siempre");

    private final Table table;
    private final String name;
    private final Consumer<String> warn;

    /** Each row's value in one spelling; null where it is missing. */
    private final @Nullable String[] keys;

    /** How often each value occurs, in order of first occurrence. */
    private final Map<String, Integer> counts = new LinkedHashMap<>();

    public ItemReader(Table table, String name, MissingValues missing, Consumer<String> warn) {
        this.table = table;
        this.name = name;
        this.warn = warn;
        int column = table.require(name);
        Map<@Nullable Object, Optional<String>> known = new HashMap<>();
        keys = new String[table.size()];
        for (int row = 0; row < keys.length; row++) {
            Optional<String> key = known.computeIfAbsent(
                    table.cell(row, column),
                    cell -> missing.includes(cell) ? Optional.empty() : Optional.of(key(cell)));
            key.ifPresent(value -> counts.merge(value, 1, Integer::sum));
            keys[row] = key.orElse(null);
        }
    }

    /** Reads "never,sometimes,often;low,high". */
    public static List<List<String>> scales(String text) {
        return Arrays.stream(text.split(";", -1))
                .filter(scale -> !scale.isBlank())
                .map(scale ->
                        Arrays.stream(scale.split(",", -1)).map(String::strip).toList())
                .toList();
    }

    /** The form in which two cells count as the same value. */
    public static String key(@Nullable Object cell) {
        OptionalDouble number = Cells.number(cell);
        return number.isPresent() ? Cells.text(number.getAsDouble()) : Cells.folded(cell);
    }

    /** Whether every value is a word, and none a yes or a no. */
    public boolean holdsOnlyLabels() {
        return counts.keySet().stream().noneMatch(key -> isNumber(key) || isYesOrNo(key));
    }

    /** As categories in no order, the most common first. */
    public ItemColumn unordered() {
        if (counts.size() > MAX_CATEGORIES) {
            throw new BadInputException("Column " + Words.quote(name) + " has " + counts.size()
                    + " different values, and the limit is " + MAX_CATEGORIES + " categories. Merge some.");
        }
        List<String> order = counts.keySet().stream()
                .sorted(Comparator.<String, Integer>comparing(counts::get)
                        .reversed()
                        .thenComparing(key -> key))
                .toList();
        return categories(order.stream().map(key -> Cells.text(cell(key))).toList(), order::indexOf);
    }

    public ItemColumn read(ItemOptions options) {
        Item.Type declared = options.type();
        if (declared == null) {
            return detect(options);
        }
        return switch (declared) {
            case BINARY -> binary(options);
            case ORDINAL -> detect(options);
            case CONTINUOUS -> continuous(options.log());
            case COUNT -> count(options);
        };
    }

    private ItemColumn binary(ItemOptions options) {
        ItemColumn column = detect(options);
        if (column.item().labels().size() != 2) {
            throw refusal(
                    rarest(key -> true),
                    "and so more than two answers. Declare it with --missing, or make the item ordinal");
        }
        return column;
    }

    /** As categories, unless a logarithm is asked for, or no type is declared and the values are many numbers. */
    private ItemColumn detect(ItemOptions options) {
        if (options.log()) {
            return continuous(true);
        }
        for (List<String> scale : options.scales()) {
            List<String> order = scale.stream().map(ItemReader::key).toList();
            if (scale.size() < 2
                    || scale.size() > MAX_CATEGORIES
                    || Set.copyOf(order).size() < order.size()) {
                throw new BadInputException(
                        "The levels " + Words.some(scale) + " must be 2 to " + MAX_CATEGORIES + " different labels.");
            }
            if (order.containsAll(counts.keySet())) {
                return categories(scale, order::indexOf);
            }
            if (options.strict()) {
                throw refusal(
                        first(key -> !order.contains(key)),
                        "which is not among its levels " + Words.some(scale)
                                + ". Add it, or declare it with --missing");
            }
        }
        if (counts.keySet().stream().allMatch(ItemReader::isYesOrNo)) {
            return categories(List.of(spelling(NO, "0"), spelling(YES, "1")), key -> YES.contains(key) ? 1 : 0);
        }
        return counts.keySet().stream().allMatch(ItemReader::isNumber) ? numbers(options.type() != null) : labels();
    }

    private ItemColumn numbers(boolean declared) {
        double[] values = counts.keySet().stream()
                .mapToDouble(Double::parseDouble)
                .sorted()
                .toArray();
        boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
        if (!declared) {
            refuseStrays(whole);
        }
        double span = values[values.length - 1] - values[0];
        if (values.length > 2 && whole && span <= WIDEST_SCALE) {
            values = DoubleStream.iterate(values[0], value -> value + 1)
                    .limit((long) span + 1)
                    .toArray();
        } else if (!declared && values.length > (whole ? FEW_VALUES : 2)) {
            return continuous(false);
        }
        List<String> labels = Arrays.stream(values).mapToObj(Cells::text).toList();
        if (labels.size() > MAX_CATEGORIES) {
            throw new BadInputException("Column " + Words.quote(name) + " has " + labels.size()
                    + " different values, and an ordinal item takes " + MAX_CATEGORIES + ". Make it continuous.");
        }
        if (labels.size() == 2) {
            warn.accept("In the items that hold only " + labels.get(0) + " and " + labels.get(1) + ", " + labels.get(1)
                    + " counts as yes. If it" + " means no, give --levels " + labels.get(1) + "," + labels.get(0)
                    + ".");
        }
        return categories(labels, labels::indexOf);
    }

    /** A slip in a yes/no item, or a code for no answer, would pass for one more category. */
    private void refuseStrays(boolean whole) {
        String remedy =
                "which does not look like one of its answers. If it stands for no answer, declare it with --missing; if it is"
                        + " real, list the column under --ordinal or --continuous";
        int answered = countOf(key -> true);
        if (answered >= 20 && countOf(key -> !isYesOrNo(key)) <= Math.max(2, answered / 100)) {
            throw refusal(first(key -> !isYesOrNo(key)), remedy);
        }
        List<Double> plain = counts.keySet().stream()
                .filter(MISSING_CODE.asMatchPredicate().negate())
                .map(Double::valueOf)
                .toList();
        Predicate<String> apart =
                key -> plain.stream().allMatch(value -> Math.abs(value - Double.parseDouble(key)) >= 3);
        if (whole && !plain.isEmpty() && plain.size() <= WIDEST_SCALE + 1 && countOf(apart) > 0) {
            throw refusal(first(apart), remedy);
        }
    }

    private ItemColumn labels() {
        Map<String, Integer> ranks = USUAL_SCALES.stream()
                .filter(scale -> scale.containsAll(counts.keySet()))
                .findFirst()
                .map(scale -> counts.keySet().stream().collect(Collectors.toMap(key -> key, scale::indexOf)))
                .orElseGet(() -> counts.keySet().stream()
                        .filter(NUMBERED.asMatchPredicate())
                        .collect(Collectors.toMap(
                                key -> key,
                                key -> Integer.valueOf(NUMBERED.matcher(key).replaceFirst("$1")))));
        if (Set.copyOf(ranks.values()).size() < counts.size()) {
            Predicate<String> odd = key -> !isNumber(key) && !isYesOrNo(key);
            throw refusal(
                    rarest(countOf(odd) > 0 ? odd : key -> !isYesOrNo(key)),
                    "which is not an answer that latentmap can rank. If it stands for no answer, declare it with --missing; if it is a"
                            + " category, list all in order with --levels. The column holds "
                            + Words.some(
                                    counts.keySet().stream().map(Words::quote).toList()));
        }
        List<String> order = counts.keySet().stream()
                .sorted(Comparator.comparing(ranks::get))
                .toList();
        return categories(order.stream().map(key -> Cells.text(cell(key))).toList(), order::indexOf);
    }

    private ItemColumn categories(List<String> labels, ToIntFunction<String> category) {
        return new ItemColumn(Item.of(name, labels), answers(category::applyAsInt));
    }

    private ItemColumn continuous(boolean log) {
        Predicate<String> unfit =
                key -> !isNumber(key) || Math.abs(Double.parseDouble(key)) > 1e100 || (log && key.startsWith("-"));
        refuseAny(
                unfit,
                "which is not a number" + (log ? " that has a logarithm" : "")
                        + ". Correct it, or declare it with --missing");
        double[] values = Arrays.stream(keys)
                .filter(Objects::nonNull)
                .mapToDouble(Double::parseDouble)
                .sorted()
                .toArray();
        double shift = log && counts.containsKey("0")
                ? Arrays.stream(values).filter(value -> value > 0).min().orElse(2) / 2
                : 0;
        double[] seen = Arrays.stream(values)
                .map(new Item.Scale(log, shift, 0, 1)::toModel)
                .toArray();
        double sd = Math.sqrt(Vectors.variance(seen));
        Item.Scale scale = new Item.Scale(log, shift, Vectors.mean(seen), sd > 0 ? sd : 1);
        double skewness = Arrays.stream(values)
                .map(value -> Math.pow(scale.toModel(value), 3))
                .average()
                .orElse(0);
        if (Math.abs(skewness) > SKEWED) {
            warn.accept("Item " + Words.quote(name) + " is skewed (skewness " + Words.digits(skewness, 2)
                    + "), so a few rows will weigh heavily. "
                    + (!log && skewness > 0 && values[0] >= 0
                            ? "Take its logarithm with --log."
                            : "Transform it, or group it into categories."));
        }
        warnOfMissingCodes(values);
        return new ItemColumn(Item.continuous(name, scale), answers(key -> scale.toModel(Double.parseDouble(key))));
    }

    private ItemColumn count(ItemOptions options) {
        if (options.log() || options.strict()) {
            throw new BadInputException("Item " + Words.quote(name)
                    + " is a count, which takes no levels and no transform. Remove them, or give it another type.");
        }
        refuseAny(key -> !isNumber(key), "which is not a number. Correct it, or declare it with --missing");
        refuseAny(
                key -> Double.parseDouble(key) < 0,
                "and a count cannot be negative. If it stands for no answer, declare it with --missing");
        refuseAny(
                key -> Double.parseDouble(key) % 1 != 0,
                "and a count must be a whole number. For a rate, give the count itself and name what it was divided by"
                        + " with --effort; or list the column under --continuous");
        refuseAny(
                key -> Double.parseDouble(key) > MAX_COUNT,
                "and a count can be " + MAX_COUNT + " at most. If it stands for no answer, declare it"
                        + " with --missing; if it is real, list the column under --log");
        warnOfMissingCodes(counts.keySet().stream()
                .mapToDouble(Double::parseDouble)
                .sorted()
                .toArray());
        return new ItemColumn(Item.count(name), answers(Double::parseDouble));
    }

    private void refuseAny(Predicate<String> unfit, String reason) {
        if (countOf(unfit) > 0) {
            throw refusal(first(unfit), reason);
        }
    }

    private void warnOfMissingCodes(double[] sorted) {
        for (int end : sorted.length == 0 ? new int[0] : new int[] {0, sorted.length - 1}) {
            String key = Cells.text(sorted[end]);
            if (key.length() > 1 && MISSING_CODE.matcher(key).matches()) {
                warn.accept(
                        "Item " + Words.quote(name) + " has " + key
                                + " as an extreme value, and it was used. If it stands for no answer, declare it with --missing.");
            }
        }
    }

    private float[] answers(ToDoubleFunction<String> value) {
        return Vectors.toFloats(Arrays.stream(keys)
                .mapToDouble(key -> key == null ? Double.NaN : value.applyAsDouble(key))
                .toArray());
    }

    private static boolean isYesOrNo(String key) {
        return YES.contains(key) || NO.contains(key);
    }

    private static boolean isNumber(String key) {
        return Cells.number(key).isPresent();
    }

    private String spelling(Set<String> meaning, String otherwise) {
        return counts.keySet().stream().filter(meaning::contains).findFirst().orElse(otherwise);
    }

    private int countOf(Predicate<String> test) {
        return counts.entrySet().stream()
                .filter(entry -> test.test(entry.getKey()))
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    private String first(Predicate<String> test) {
        return counts.keySet().stream().filter(test).findFirst().orElseThrow();
    }

    private String rarest(Predicate<String> test) {
        return counts.keySet().stream()
                .filter(test)
                .min(Comparator.comparing(counts::get))
                .orElseThrow();
    }

    private @Nullable Object cell(String key) {
        return table.cell(Arrays.asList(keys).indexOf(key), table.require(name));
    }

    private BadInputException refusal(String key, String rest) {
        return new BadInputException("Column " + Words.quote(name) + " has " + Words.quote(cell(key)) + " in "
                + table.describe(Arrays.asList(keys).indexOf(key)) + ", " + rest + ".");
    }
}
