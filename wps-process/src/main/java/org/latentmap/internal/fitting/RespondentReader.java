package org.latentmap.internal.fitting;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentmap.internal.catalogue.Arguments;
import org.latentmap.internal.geo.Locations;
import org.latentmap.internal.numeric.Vectors;
import org.latentmap.internal.run.BadInputException;
import org.latentmap.internal.run.Words;
import org.latentmap.internal.space.Position;
import org.latentmap.internal.table.Cells;
import org.latentmap.internal.table.LocationReader;
import org.latentmap.internal.table.MissingValues;
import org.latentmap.internal.table.Table;

/** Takes the ids, answers and locations from a table, and says what it finds odd. */
final class RespondentReader {
    static final int MOST_ITEMS = 1000;

    /** A place this many times as far from the middle as nine tenths of the places are is a stray. */
    private static final double STRAY = 20;

    private final Table table;
    private final Arguments arguments;
    private final Consumer<String> warn;

    RespondentReader(Arguments arguments, Consumer<String> warn) {
        this.arguments = arguments;
        this.warn = warn;
        table = arguments.get(FitInputs.SURVEY);
    }

    Respondents read(List<String> items, boolean spatial) {
        if (items.size() > MOST_ITEMS) {
            throw new BadInputException("There are " + Words.count(items.size(), "item") + ", and the limit is "
                    + Words.count(MOST_ITEMS, "item") + ". List fewer.");
        }
        table.warnings().forEach(warn);
        MissingValues missing = FitInputs.missingValues(arguments);
        byte[][] answers =
                items.stream().map(item -> Answers.read(table, item, missing)).toArray(byte[][]::new);
        Respondents respondents = new Respondents(table.name(), ids(), items, answers, locations(spatial, missing));
        if (spatial) {
            checkStrays(respondents);
        }
        reportLeftOut(respondents, spatial);
        reportCopies(respondents);
        return respondents;
    }

    private @Nullable Locations locations(boolean spatial, MissingValues missing) {
        LocationReader reader = new LocationReader(
                arguments.find(FitInputs.X).orElse(null),
                arguments.find(FitInputs.Y).orElse(null),
                arguments.find(FitInputs.CRS).orElse(null),
                null,
                missing);
        if (spatial || arguments.has(FitInputs.X) || arguments.has(FitInputs.CRS)) {
            return reader.read(table);
        }
        try {
            return reader.applies(table) ? reader.read(table) : null;
        } catch (BadInputException e) {
            warn.accept("The scores have no locations, which this model does not need. " + e.getMessage());
            return null;
        }
    }

    private List<String> ids() {
        OptionalInt column = arguments
                .find(FitInputs.ID)
                .map(name -> OptionalInt.of(table.require(name)))
                .orElseGet(() -> table.find("id"));
        List<String> ids = IntStream.range(0, table.size())
                .mapToObj(
                        row -> Cells.text(column.isPresent() ? table.cell(row, column.getAsInt()) : (Object) (row + 1)))
                .toList();
        Set<String> seen = new HashSet<>();
        List<String> repeated = ids.stream()
                .filter(id -> !seen.add(id))
                .distinct()
                .map(Words::quote)
                .toList();
        if (!repeated.isEmpty()) {
            warn.accept("Some ids occur more than once (" + Words.some(repeated, 5) + "). Each row counts as a"
                    + " respondent of its own, and the scores keep the input's order.");
        }
        return ids;
    }

    /** GPS units and forms write 0, 0 when they have no fix, so a stray there is taken to have no coordinates. */
    private void checkStrays(Respondents respondents) {
        Locations locations = requireNonNull(respondents.locations());
        int[] rows = locations.locatedRows();
        List<Position> places = locations.positions(rows).stream().distinct().toList();
        if (places.size() < 10) {
            return;
        }
        double[] middle = IntStream.range(0, 3)
                .mapToDouble(axis -> quantile(places, place -> place.along(axis), 0.5))
                .toArray();
        Position centre = new Position(middle[0], middle[1], middle[2]);
        double limit = STRAY * quantile(places, centre::metresTo, 0.9);
        int[] strays = Arrays.stream(rows)
                .filter(row -> centre.metresTo(locations.position(row)) > limit)
                .toArray();
        IntPredicate atOrigin = row -> locations.x()[row] == 0 && locations.y()[row] == 0;
        int[] zeros = Arrays.stream(strays).filter(atOrigin).toArray();
        int[] others = Arrays.stream(strays).filter(atOrigin.negate()).toArray();
        if (zeros.length > 0) {
            warn.accept("The point 0, 0 lies far from the survey, and was taken to mean no coordinates: "
                    + respondents.describe(zeros) + ".");
            for (int row : zeros) {
                locations.x()[row] = Double.NaN;
                locations.y()[row] = Double.NaN;
            }
        }
        if (others.length > 0) {
            warn.accept("More than " + Words.distance(limit) + " from the rest of the survey: "
                    + respondents.describe(others) + ". They were used, and they stretch the default grid. Check their"
                    + " coordinates, or give an extent.");
        }
    }

    private static double quantile(List<Position> places, ToDoubleFunction<Position> value, double probability) {
        return Vectors.quantile(
                Vectors.sorted(places.stream().mapToDouble(value).toArray()), probability);
    }

    private void reportLeftOut(Respondents respondents, boolean spatial) {
        if (respondents.used(spatial).length == 0) {
            throw new BadInputException("No row of " + table.name() + " has an answer"
                    + (spatial ? " and coordinates" : "") + ". Check the items and the coordinate columns.");
        }
        for (ScoreBasis basis : ScoreBasis.values()) {
            int[] rows = IntStream.range(0, respondents.size())
                    .filter(row -> ScoreBasis.of(respondents, row, spatial) == basis)
                    .toArray();
            if (basis != ScoreBasis.FIT && rows.length > 0) {
                warn.accept("Left out of the fit " + basis.reason(spatial) + ": " + respondents.describe(rows) + ". "
                        + basis.consequence());
            }
        }
    }

    /** The model takes items to be independent given the factors, which a copy is not. */
    private void reportCopies(Respondents respondents) {
        Map<ByteBuffer, String> seen = new HashMap<>();
        for (int item = 0; item < respondents.items().size(); item++) {
            byte[] answers = respondents.answers()[item];
            byte[] opposite = new byte[answers.length];
            IntStream.range(0, answers.length).forEach(row -> opposite[row] = (byte) -answers[row]);
            String name = respondents.items().get(item);
            String twin = seen.getOrDefault(ByteBuffer.wrap(answers), seen.get(ByteBuffer.wrap(opposite)));
            if (twin != null) {
                warn.accept("Item " + Words.quote(name) + " copies or mirrors " + Words.quote(twin)
                        + " in every row, so" + " the pair will dominate its factor. Leave one of them out.");
            }
            seen.putIfAbsent(ByteBuffer.wrap(answers), name);
        }
    }
}
